package dev.interlock.examples.banker.find;

import dev.interlock.examples.banker.input.Kind;
import dev.interlock.examples.banker.input.Place;
import dev.interlock.examples.banker.unwrap.Document.PlainLine;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * Cuts text into {@link Line}s, leaving out rules and blank lines. Each line has its own delimiter, because one
 * paste often mixes them.
 */
final class Lexer {
    private static final Pattern NESTED = Pattern.compile("[\\[{(] ?[\\[{(] ?\\d");
    private static final Pattern NEXT_ROW = Pattern.compile("(?<=[\\]})]) ?,? ?(?=[\\[{(] ?\\d)");
    private static final Pattern TOKEN = Pattern.compile("[^\\s,;:=()\\[\\]{}<>\"*?\u27E8\u27E9]++");
    private static final Pattern MEANINGFUL = Pattern.compile("[\\p{L}\\p{N}\\p{So}]");
    private static final Pattern NUMBER =
            Pattern.compile("'?([-+\u2212\u2013]?(?:\\d++(?:\\.\\d*+)?|\\.\\d++)(?:[eE][-+]?\\d++)?)");
    private static final Pattern GROUPED = Pattern.compile("(?<![\\w,])\\d{1,3}(?:,\\d{3}){1,6}(?![\\d,])");
    private static final Pattern TIGHT_COMMA = Pattern.compile(",(?! )");
    private static final Pattern QUOTED = Pattern.compile("\"[^\"]*+\"");
    private static final Pattern BLANK = Pattern.compile("[\\s,;\"]*+");

    /** A large table has few different tokens, and would not fit a small heap with a copy for each amount. */
    private final Map<Token, Token> shared = new HashMap<>();

    private Lexer() {}

    static List<Line> lines(List<PlainLine> text) {
        Lexer lexer = new Lexer();
        boolean csv = text.stream().map(PlainLine::text).anyMatch(lexer::isCsvHeading);
        List<Line> lines = new ArrayList<>();
        boolean gap = true;
        for (PlainLine plain : text) {
            boolean nested = NESTED.matcher(plain.text()).find();
            for (String piece : nested ? NEXT_ROW.split(plain.text()) : new String[] {plain.text()}) {
                Line line = lexer.cut(plain.place(), piece, csv, gap);
                if (line.tokens().isEmpty()) {
                    gap |= BLANK.matcher(piece).matches();
                } else {
                    lines.add(line);
                    gap = false;
                }
            }
        }
        return lines;
    }

    /** A line that stands alone. */
    static Line line(Place place, String text) {
        return new Lexer().cut(place, text, false, true);
    }

    /** Other text in the place of a line. */
    static Line withText(Line line, String text) {
        return new Lexer().cut(line.place(), text, line.delimiter() == ',', line.afterGap());
    }

    /** Elsewhere commas separate amounts as spaces do, as in "Alice 0,1,0". */
    private boolean isCsvHeading(String line) {
        return TIGHT_COMMA.matcher(line).find()
                && TOKEN.matcher(line)
                        .results()
                        .noneMatch(word -> NUMBER.matcher(word.group()).matches())
                && cut(Place.NOWHERE, line, true, false).tokens().stream().anyMatch(Heading::hasKeyword)
                && !line.matches("[^,(]*+\\([^)]*,.*");
    }

    private Line cut(Place place, String text, boolean csv, boolean afterGap) {
        String bare = QUOTED.matcher(text).replaceAll("");
        char delimiter = (char) (csv ? "|\t;," : "|\t;")
                .chars()
                .filter(c -> bare.indexOf(c) >= 0)
                .findFirst()
                .orElse(' ');
        List<String> cells = delimiter == ' ' ? List.of(text) : cells(text, delimiter);
        List<Token> tokens = new ArrayList<>();
        for (int cell = 0; cell < cells.size(); cell++) {
            int phrase = tokens.isEmpty() ? 0 : tokens.get(tokens.size() - 1).phrase() + 1;
            List<Token> found = tokens(cells.get(cell), cell, phrase);
            boolean isName = delimiter != ' ' && isName(cells.get(cell), found);
            found.forEach(token -> tokens.add(isName ? token.asWord() : token));
        }
        Line line = new Line(place, text.strip(), List.copyOf(cells), delimiter, afterGap, List.copyOf(tokens));
        return tokens.isEmpty() || line.hasSeveralCells() || delimiter == ' '
                ? line
                : line.with(tokens(cells.get(line.first().cell()), line.first().cell(), 0));
    }

    private static List<String> cells(String text, char delimiter) {
        List<String> cells = new ArrayList<>();
        boolean quotes = text.chars().filter(c -> c == '"').count() % 2 == 0;
        boolean quoted = false;
        int start = 0;
        for (int i = 0; i <= text.length(); i++) {
            if (i == text.length() || (!quoted && text.charAt(i) == delimiter)) {
                String cell = text.substring(start, i).strip();
                boolean enclosed = cell.length() > 1 && cell.startsWith("\"") && cell.endsWith("\"");
                cells.add(enclosed ? cell.substring(1, cell.length() - 1).replace("\"\"", "\"") : cell);
                start = i + 1;
            } else if (quotes && text.charAt(i) == '"') {
                quoted = !quoted;
            }
        }
        return cells;
    }

    private List<Token> tokens(String text, int cell, int firstPhrase) {
        List<Token> tokens = new ArrayList<>();
        boolean grouped = GROUPED.matcher(text).find();
        int phrase = firstPhrase;
        int end = 0;
        for (Matcher word = TOKEN.matcher(text); word.find(); ) {
            if (MEANINGFUL.matcher(word.group()).find()) {
                String gap = text.substring(end, word.start());
                phrase += gap.contains("  ") || gap.contains(",") ? 1 : 0;
                end = word.end();
                Matcher number = NUMBER.matcher(word.group());
                boolean isNumber = number.matches();
                Token token = new Token(isNumber ? number.group(1) : word.group(), isNumber, cell, phrase, grouped);
                tokens.add(shared.computeIfAbsent(token, first -> first));
            }
        }
        return tokens;
    }

    /** Whether the numbers in a cell are part of a name, as in "Job 3", and not amounts, as in "P3 5" or "Free: 3". */
    private static boolean isName(String cell, List<Token> tokens) {
        int size = tokens.size();
        if (size < 2
                || cell.contains("=")
                || cell.contains(":")
                || tokens.stream().allMatch(Token::isNumber)) {
            return false;
        }
        Kind kind = Kind.of(tokens.get(0).text());
        return tokens.stream().filter(Token::isNumber).count() == 1
                && (kind == null || !kind.isVector())
                && !(tokens.get(size - 1).isNumber() && tokens.get(size - 2).endsInDigit());
    }
}
