package dev.interlock.examples.banker.unwrap;

import java.text.Normalizer;
import java.util.regex.Pattern;

/**
 * Takes off what stands around the words of a line: Markdown's emphasis, subscripts, box drawing, the number of a caption,
 * and the type and comment of an array from a program.
 */
final class Typography {
    private static final Pattern MARKUP =
            Pattern.compile("(?i)</?(?:sub|b|i|em|strong|code)>|\\*\\*|`|\\$|</?(?:pre|p|u)>");
    private static final Pattern SPACING = Pattern.compile("(?i)<br ?/?>|&nbsp;|\\p{Zs}");
    private static final Pattern SUBSCRIPT = Pattern.compile("_\\{(\\w{1,9})}");
    private static final Pattern UPRIGHT = Pattern.compile("[\u2502\u2503\u2551\u00A6]");
    private static final Pattern DRAWING = Pattern.compile("[\u2500-\u25FF\u2022]");
    private static final Pattern NUMBERING =
            Pattern.compile("^[ #]*+(?:(?i:table|figure|fig\\.) \\d[\\d.-]*+:?|\\d++[.)]|\\(?[a-z]\\))(?= ++\\p{L})");
    private static final Pattern DIFFERENCE =
            Pattern.compile("(?i:\\bmax(?:imum)? ?[-\u2212\u2013] ?alloc\\w*+)|\\bC [-\u2212\u2013] A\\b");
    private static final Pattern FOOTNOTE =
            Pattern.compile("(?=[\u00B9\u00B2\u00B3\u2070\u2074-\u2079])(?<=\\d)(?<![\\p{L}_]\\d{1,9})");
    private static final Pattern DECLARATION = Pattern.compile(
            "^\\s*+(?:(?:static|const|final) ){0,3}(?:int|long)(?:\\[]){0,2} ++(\\w++)(?:\\[\\w*+]){0,2}\\s*+=\\s*+");
    private static final Pattern COMMENT = Pattern.compile("(?<=[}\\]][,;]|[}\\]])\\s*+(?://|# ).*");
    private static final Pattern FENCE = Pattern.compile("\\s*+(?:```|~~~) ?\\w*+\\s*+");

    private Typography() {}

    /** Whether the line opens or closes a block of code in Markdown. */
    static boolean isFence(String line) {
        return FENCE.matcher(line).matches();
    }

    static String plain(String line) {
        // Normalizing would make a raised digit part of the amount before it.
        String text = Normalizer.normalize(FOOTNOTE.matcher(line).replaceAll("^"), Normalizer.Form.NFKC);
        text = SUBSCRIPT.matcher(MARKUP.matcher(text).replaceAll("")).replaceAll("$1");
        text = COMMENT.matcher(DECLARATION.matcher(text).replaceFirst("$1 = ")).replaceFirst("");
        text = SPACING.matcher(text).replaceAll(" ");
        text = DRAWING.matcher(UPRIGHT.matcher(text).replaceAll("|")).replaceAll(" ");
        return DIFFERENCE.matcher(NUMBERING.matcher(text).replaceFirst("")).replaceAll("Need");
    }
}
