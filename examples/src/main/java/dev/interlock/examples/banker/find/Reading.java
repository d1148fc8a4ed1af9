package dev.interlock.examples.banker.find;

import dev.interlock.examples.banker.input.Kind;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * How much is made of a line that mentions a block among other words. "Step 2: Need" may head a block or remark on one,
 * so the readings are tried in this order, and the first that gives a consistent table counts.
 */
public enum Reading {
    /** Such a line is text. */
    LITERAL,
    /** It may be a heading or a statement, without the number of its title and its connectives. */
    LIBERAL;

    private static final Pattern REMAINDER = Pattern.compile("(?i)\\btotal [-\u2212\u2013] alloc\\w*+");

    /** The line as this reading takes it. "Total - Allocation" stands for Available, but without amounts it may be a remark. */
    Line rewrite(Line line) {
        Matcher remainder = REMAINDER.matcher(line.text());
        boolean meant = (this == LIBERAL || line.numbers() > 0) && remainder.find();
        Line plain = meant ? Lexer.withText(line, remainder.replaceAll("Available")) : line;
        return this == LIBERAL ? Titles.strip(plain) : plain;
    }

    /** Whether the line can be left out, because it only says how Available comes about. */
    boolean isFormula(Line line) {
        return this == LITERAL
                && line.numbers() == 0
                && line.assigns()
                && REMAINDER.matcher(line.text()).find();
    }

    /** Whether the word adds nothing to a heading. */
    boolean ignores(String word) {
        return Kind.isFiller(word) || (this == LIBERAL && Kind.isConnective(word));
    }
}
