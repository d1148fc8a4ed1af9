package dev.interlock.examples.banker.unwrap;

import dev.interlock.examples.banker.input.Place;
import dev.interlock.examples.banker.unwrap.Document.PlainLine;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Takes the commands of LaTeX off a table, and gives each of its rows a line. A command that is not known here stays as
 * a word, and so is refused among amounts.
 */
final class Latex {
    private static final String GROUP = "\\{(?:[^{}]|\\{[^{}]{0,80}+}){0,80}+}";
    private static final String OPTION = "(?:\\[[^\\]]{0,40}+])?";
    private static final String TABLES = "\\{(?:tabular[x*]?|longtable|array|[a-zA-Z]*matrix|align(?:ed|\\*)?)}";

    private static final Pattern BEGIN = Pattern.compile("\\\\begin" + TABLES);
    private static final Pattern END = Pattern.compile("\\\\end" + TABLES);
    private static final Pattern COMMENT = Pattern.compile("(?<!\\\\)%.*");
    private static final Pattern ROW_END =
            Pattern.compile("\\\\\\\\(?:\\[[-\\d.]++[a-z]{2}])?|\\\\\\s*+$|\\\\tabularnewline|(?=\\\\end\\{)");
    private static final Pattern ENVIRONMENT =
            Pattern.compile("\\\\begin\\{(?:tabular[x*]|minipage)}" + OPTION + GROUP + "(?:" + GROUP + ")?"
                    + "|\\\\begin\\{(?:tabular|longtable|array)}" + OPTION + GROUP
                    + "|\\\\begin\\{(?:table|figure)\\*?}" + OPTION
                    + "|\\\\(?:begin|end)" + GROUP);
    /** Commands whose arguments are no part of the table. */
    private static final Pattern SETTING =
            Pattern.compile("\\\\(?:multirow|(?:re)?newcommand|setlength)" + OPTION + GROUP + "(?:\\*|" + GROUP + ")"
                    + "|\\\\(?:cline|cmidrule|hhline|[hv]space\\*?|label|(?:row|cell|text)?color|usepackage|documentclass)"
                    + OPTION + "(?:\\([lr]{1,2}\\))?" + GROUP);

    private static final Pattern MULTICOLUMN = Pattern.compile("\\\\multicolumn\\{([1-9]\\d?)}" + GROUP + "([^&]*+)");
    private static final Pattern STYLE = Pattern.compile(
            "\\\\(?:text(?:bf|it|tt|rm|sf|sc)?|math(?:bf|it|tt|rm|sf)|bm|boldsymbol|emph"
                    + "|underline|mbox|vec|operatorname|caption|(?:sub){0,2}section\\*?|paragraph|makecell|thead)\\{((?:[^{}]|\\{[^{}]{0,80}+}){0,200}+)}");
    private static final Pattern SUBSCRIPT = Pattern.compile("\\\\textsubscript\\{(\\w{1,9})}");
    private static final Pattern SPACE =
            Pattern.compile("\\\\(?:q?quad|hline|(?:top|mid|bottom)rule|centering|left|right|[lr]angle|item"
                    + "|bf|it|bfseries|small|footnotesize|noindent|endhead)(?![a-zA-Z])|\\\\[ ,;:!()\\[\\]]|(?<=\\w)~");
    private static final Pattern ESCAPED = Pattern.compile("\\\\([_#%{}])");
    private static final Pattern AMPERSAND = Pattern.compile("(?<!\\\\)&(?!nbsp;)");
    private static final Pattern STRUCTURE = Pattern.compile("&|\\\\(?:begin|hline)");
    private static final Pattern PERCENTAGE = Pattern.compile("[^%\\d]*+\\d++% \\p{L}");
    private static final Pattern PHRASE = Pattern.compile("\\S\\s++\\S|[:?]");
    private static final Pattern AMOUNT = Pattern.compile("(?<![\\w{])\\d");
    private static final int DEEPEST_STYLE = 4;

    private Latex() {}

    /** A row ends at its two backslashes, of which Markdown may have left one. An ampersand carries it over a line end. */
    static List<PlainLine> unwrap(List<PlainLine> source) {
        List<PlainLine> lines = new ArrayList<>();
        StringBuilder row = new StringBuilder();
        Place start = Place.NOWHERE;
        boolean inTable = false;
        for (int i = 0; i < source.size(); i++) {
            PlainLine line = source.get(i);
            String text = line.text();
            boolean begins = BEGIN.matcher(text).find();
            if (!inTable && !begins && !text.stripTrailing().endsWith("\\\\") && !text.contains("\\hline")) {
                lines.add(text.contains("\\") ? new PlainLine(line.place(), withoutCommands(text)) : line);
                continue;
            }
            if (inTable && row.isEmpty() && isRemark(source, i)) {
                if (source.get(i - 1).text().isBlank()) {
                    lines.add(source.get(i - 1));
                }
                lines.add(new PlainLine(line.place(), withoutCommands(remark(text))));
                continue;
            }
            if (!row.toString().stripTrailing().endsWith("|")
                    && !text.stripLeading().startsWith("&")) {
                endRow(row, start, lines);
            }
            for (String piece : pieces(withoutComment(text))) {
                boolean opens = BEGIN.matcher(piece).lookingAt();
                if (piece.equals("\n") || opens) {
                    endRow(row, start, lines);
                }
                inTable = opens || (inTable && !END.matcher(piece).lookingAt());
                String cells = cells(piece);
                start = row.isEmpty() ? line.place() : start;
                row.append(cells.isBlank() ? "" : cells + " ");
            }
            if (!inTable) {
                endRow(row, start, lines);
            }
        }
        endRow(row, start, lines);
        return lines;
    }

    /**
     * Whether a line between two rows is text of its own. Before an ampersand it is the first cell of the next row, unless
     * it has several words and that row is a whole heading, whose corner is often empty.
     */
    private static boolean isRemark(List<PlainLine> source, int index) {
        String text = withoutComment(source.get(index).text());
        if (STRUCTURE.matcher(text).find()
                || ROW_END.matcher(text).find()
                || cells(text).isBlank()) {
            return false;
        }
        String next = source.subList(index + 1, source.size()).stream()
                .map(line -> withoutComment(line.text()).strip())
                .filter(line -> !line.isEmpty())
                .findFirst()
                .orElse("");
        return !next.startsWith("&")
                || (PHRASE.matcher(withoutCommands(remark(source.get(index).text())))
                                .find()
                        && ROW_END.matcher(next).find()
                        && !AMOUNT.matcher(cells(next)).find());
    }

    /** In "50% of the marks" no comment begins. */
    private static String remark(String line) {
        return PERCENTAGE.matcher(line).lookingAt() ? line : withoutComment(line);
    }

    private static String withoutComment(String line) {
        return COMMENT.matcher(line).replaceFirst("");
    }

    /** Cuts a line before each environment, with a line feed for each end of a row. */
    private static List<String> pieces(String line) {
        return List.of(ROW_END.matcher(line).replaceAll("\n").split("(?=\n|\\\\begin\\{)|(?<=\n)"));
    }

    private static void endRow(StringBuilder row, Place start, List<PlainLine> lines) {
        if (!row.isEmpty()) {
            lines.add(new PlainLine(start, row.toString()));
            row.setLength(0);
        }
    }

    private static String cells(String piece) {
        String spread = MULTICOLUMN
                .matcher(piece.replace("&=", "="))
                .replaceAll(cell ->
                        Matcher.quoteReplacement(cell.group(2).strip().replaceFirst("^\\{(.*)}$", "$1")
                                + "&".repeat(Integer.parseInt(cell.group(1)) - 1)));
        return AMPERSAND.matcher(withoutCommands(spread)).replaceAll("|").replace("\\&", "&");
    }

    private static String withoutCommands(String source) {
        String text =
                SETTING.matcher(ENVIRONMENT.matcher(source).replaceAll(" ")).replaceAll("");
        text = SUBSCRIPT.matcher(text).replaceAll("$1");
        for (int depth = 0; depth < DEEPEST_STYLE; depth++) {
            text = STYLE.matcher(text).replaceAll("$1");
        }
        return ESCAPED.matcher(SPACE.matcher(text).replaceAll(" ")).replaceAll("$1");
    }
}
