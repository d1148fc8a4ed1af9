package dev.interlock.examples.banker.find;

import static java.util.stream.Collectors.toSet;

import java.util.Set;
import java.util.regex.Pattern;

/**
 * Tells a line of text with numbers in it from a row. A row that is taken for prose would change the answer, so a line
 * that could be either is a row, and is refused if it does not fit.
 */
final class Prose {
    private static final Pattern COMMENT = Pattern.compile("#++ |//");
    private static final Pattern FOOTER = Pattern.compile("(?i)page |slide |figure |table |exercise |source:|note:");
    private static final Pattern WORKING = Pattern.compile("[\\d)\\]] ?(?:[\u2264\u2265]|[<>]=|\\\\[lg]eq?\\b)"
            + "|(?:\\b\\d++|\\d |[)\\]] ?)\\+ |[)\\]] ?[-+\u2212] ?[(\\[]");
    private static final Pattern ARROW = Pattern.compile("[\\d)\\]] ?(?:\u2192|->)");

    private Prose() {}

    /** Whether it compares or adds amounts, as a worked solution does, and does not begin like a row. A label may end in a plus, and may have an arrow after it. */
    static boolean isWorking(Line line) {
        return (line.words() > 1 || line.hasKeyword())
                && !hasCells(line)
                && !beginsLikeRow(line)
                && (WORKING.matcher(line.text()).find()
                        || (ARROW.matcher(line.text()).find() && !hasOnlyLabel(line)));
    }

    /** Whether the line is no row of the section above it. */
    static boolean isProse(Line line, Section section) {
        if (hasCells(line) || (line.hasSeveralCells() && section.heading.line.delimiter() == ';')) {
            return false;
        }
        boolean labelled = line.first().isLabel();
        if (COMMENT.matcher(line.text()).lookingAt() || (!labelled && Sentences.mentionsVector(line))) {
            return true;
        }
        if (line.tokens().size() == 1 || (labelled && line.tokens().get(1).isNumber())) {
            return false;
        }
        boolean underRows = !section.rows.isEmpty();
        boolean mixed =
                !line.isLabelThenNumbers() && line.tokens().stream().skip(1).anyMatch(Prose::isPlainWord);
        if (line.text().endsWith("?") || (mixed && (isSentence(line) || (underRows && isOutsideOf(section, line))))) {
            return true;
        }
        if (line.words() < line.numbers()) {
            return false;
        }
        boolean footer = line.numbers() == 1 && FOOTER.matcher(line.text()).lookingAt();
        return (mixed && !line.tokens().get(1).isNumber()) || (underRows && line.afterGap() && (mixed || footer));
    }

    /** Whether the line heads a delimited table of something else, such as the steps of a solution. */
    static boolean headsOtherTable(Line line) {
        return line.afterGap()
                && line.delimiter() == '|'
                && line.hasSeveralCells()
                && line.tokens().stream()
                        .allMatch(word -> isPlainWord(word) && word.text().length() > 1);
    }

    /** Sentences have semicolons too. */
    private static boolean hasCells(Line line) {
        return line.hasSeveralCells() && (line.delimiter() != ';' || line.words() < 4);
    }

    /** Blocks side by side may each repeat the label. */
    private static boolean hasOnlyLabel(Line line) {
        Set<String> label = line.lead().stream().map(Token::text).collect(toSet());
        return !line.hasKeyword()
                && line.tokens().stream().allMatch(token -> token.isNumber() || label.contains(token.text()));
    }

    private static boolean beginsLikeRow(Line line) {
        return !isPlainWord(line.first()) && line.tokens().get(1).isNumber();
    }

    /** A word with a digit in it may be a mistyped amount. */
    private static boolean isPlainWord(Token token) {
        return token.text().chars().noneMatch(Character::isDigit);
    }

    /** It begins with more words than a label has. */
    private static boolean isSentence(Line line) {
        return line.lead().size() > 3;
    }

    /** A table that is drawn with pipes ends where they do. */
    private static boolean isOutsideOf(Section section, Line line) {
        return line.delimiter() != '|'
                && section.heading.line.delimiter() == '|'
                && section.rows.get(section.rows.size() - 1).delimiter() == '|'
                && (line.afterGap() || !beginsLikeRow(line));
    }
}
