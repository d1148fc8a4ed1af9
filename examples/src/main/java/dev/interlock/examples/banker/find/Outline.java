package dev.interlock.examples.banker.find;

import static dev.interlock.examples.banker.input.BadInputException.quote;

import dev.interlock.examples.banker.find.Draft.Sums;
import dev.interlock.examples.banker.input.BadInputException;
import dev.interlock.examples.banker.input.Kind;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Sorts lines into headings, rows, statements such as "Available: 3 3 2", and prose. Prose with numbers in it is
 * noted.
 */
final class Outline {
    private static final Pattern SUMS = Pattern.compile("(?i)sums?|totals? (alloc|held|assigned|used)\\w*+");
    private static final Pattern IMPLIED_TOTAL = Pattern.compile("(?i)resources|instances|resource (vector|types)");
    private static final Pattern BARE_TOTAL = Pattern.compile("(?i)totals?");

    private final List<Line> lines = new ArrayList<>();
    /** The first word of each line that has numbers. */
    private final Set<String> withAmounts = new HashSet<>();

    private final Draft draft;
    private @Nullable Section open;
    private boolean inOtherTable;

    private Outline(Draft draft) {
        this.draft = draft;
    }

    /** @param first the heading of the first rows, if it is not among the lines */
    static void read(List<Line> input, @Nullable Heading first, Draft draft) {
        Outline outline = new Outline(draft);
        input.stream()
                .filter(line -> !draft.reading.isFormula(line))
                .map(draft.reading::rewrite)
                .forEach(outline::addStatements);
        input.stream().filter(line -> line.numbers() > 0).forEach(line -> outline.withAmounts.add(plainLabel(line)));
        outline.raiseCaptions();
        if (first != null) {
            outline.begin(first);
        }
        IntStream.range(0, outline.lines.size()).forEach(outline::place);
        outline.close();
    }

    /** Cuts "Total: 9 3  Free: 1 1" before each keyword that stands between numbers. */
    private void addStatements(Line line) {
        List<Token> tokens = line.tokens();
        int start = 0;
        for (int i = 1, cuts = 0; i < tokens.size() - 1 && cuts < 2; i++) {
            Kind kind = Kind.of(tokens.get(i).text());
            if (kind != null
                    && kind.isVector()
                    && tokens.get(i - 1).isNumber()
                    && tokens.get(tokens.size() - 1).isNumber()) {
                lines.add(line.with(tokens.subList(start, i)));
                start = i;
                cuts++;
            }
        }
        lines.add(start == 0 ? line : line.from(start));
    }

    private Heading heading(Line line) {
        return new Heading(line, draft.phrasing, draft.reading);
    }

    private boolean isHeading(int index) {
        Line line = lines.get(index);
        return line.numbers() == 0 && !heading(line).parts.isEmpty();
    }

    private boolean isRow(int index) {
        return index >= 0
                && index < lines.size()
                && lines.get(index).numbers() > 0
                && lines.get(index).numbers() >= lines.get(index).words()
                && vectorAt(lines.get(index)) == null
                && (draft.reading == Reading.LITERAL || !Titles.isTitle(lines.get(index)));
    }

    /** Some books print every heading under its block. */
    private void raiseCaptions() {
        List<Integer> captions = new ArrayList<>();
        int last = -1;
        for (int i = 0; i < lines.size(); i++) {
            if (isHeading(i) && (isRow(i - 1) || isRow(i + 1) || isRow(i + 2))) {
                if (isRow(i - 1)) {
                    captions.add(i);
                } else if (!captions.isEmpty() || heading(lines.get(i)).isPlain()) {
                    return;
                }
                last = i;
            }
        }
        if (captions.isEmpty()
                || !isRow(captions.get(0) - 2)
                || isRow(last + 1)
                || isRow(last + 2)
                || !heading(lines.get(last)).isPlain()) {
            return;
        }
        int floor = 0;
        for (int caption : captions) {
            int top = caption;
            while (top > floor && isRow(top - 1)) {
                top--;
            }
            if (top > floor && lines.get(top - 1).numbers() == 0 && !isHeading(top - 1)) {
                top--; // the names of the resources
            }
            Collections.rotate(lines.subList(top, caption + 1), 1);
            floor = caption + 1;
        }
    }

    private void place(int index) {
        Line line = lines.get(index);
        Section current = open;
        inOtherTable &= !line.afterGap() && line.delimiter() == '|';
        if (inOtherTable) {
            return;
        }
        if (isHeading(index)) {
            begin(heading(line));
        } else if (line.numbers() == 0) {
            placeWords(index);
        } else if (isTitle(index) || Prose.isWorking(line)) {
            skip(line);
        } else if (!placeStatement(index)) {
            if (current == null && line.words() <= 1 && line.numbers() > 1 && isRow(index + 1)) {
                throw new BadInputException(
                        line.place(),
                        "there is no heading, such as Allocation or Max, above these amounts: give the blocks with --order");
            }
            if (current == null || Prose.isProse(line, current)) {
                skip(line);
            } else {
                current.rows.add(line);
            }
        }
    }

    /** Nothing before the first heading can be a row, so it needs no note. */
    private void skip(Line line) {
        draft.prose.add(line);
        if (open != null) {
            draft.noteSkipped(line);
        }
    }

    /** A title that ends in a number looks like a row with one amount, so it must stand where no such row could. */
    private boolean isTitle(int index) {
        Line line = lines.get(index);
        Section current = open;
        if (Titles.isTitle(line)) {
            boolean amongRows = (!line.afterGap() && isShortRow(index - 1))
                    || (isShortRow(index + 1) && !lines.get(index + 1).afterGap());
            return !amongRows || line.hasKeyword();
        }
        if (current == null
                || !isShortRow(index)
                || index + 1 == lines.size()
                || !isHeading(index + 1)
                || line.first().isLabel()
                || Kind.namesProcesses(line.first().text())) {
            return false;
        }
        return current.rows.isEmpty()
                ? !current.heading.isPlain() && line.words() > 1
                : line.afterGap() && current.rows.get(0).numbers() > 2;
    }

    private boolean isShortRow(int index) {
        if (index < 0 || index >= lines.size()) {
            return false;
        }
        Line line = lines.get(index);
        return line.numbers() == 1
                && line.words() > 0
                && line.isLabelThenNumbers()
                && !line.hasSeveralCells()
                && vectorAt(line) == null;
    }

    /** A heading out of a title may be a remark, so it cannot take the rows from a plain one unless the table has both. */
    private void begin(Heading heading) {
        Section above = open;
        if (above != null && above.rows.isEmpty() && above.heading.isPlain() && Titles.isNumbered(heading.line)) {
            draft.emptyHeadings.add(above.heading);
        }
        close();
        open = new Section(heading);
    }

    private void close() {
        Section closed = open;
        if (closed == null) {
            return;
        }
        open = null;
        Heading heading = closed.heading;
        if (!closed.rows.isEmpty()) {
            draft.sections.add(closed);
        } else if (heading.isPlain()
                && !heading.kinds().equals(List.of(Kind.ALLOCATION))
                && !heading.line.text().matches(".*= ?\\p{L}.*")) {
            draft.emptyHeadings.add(heading);
        }
    }

    private void placeWords(int index) {
        Line line = lines.get(index);
        Section current = open;
        if (current == null) {
            return;
        }
        boolean isLabel = line.first().isLabel();
        if (current.rows.isEmpty()) {
            Line earlier = current.subheading;
            if (earlier != null && isLabel && line.tokens().size() == 1) {
                throw noAmounts(line);
            }
            if (!line.text().endsWith("?")
                    && (earlier == null
                            || line.tokens().size() >= earlier.tokens().size())) {
                current.subheading = line;
            }
            return;
        }
        boolean aboveStatement = index + 1 < lines.size() && vectorAt(lines.get(index + 1)) != null;
        boolean repeated =
                current.subheading != null && current.subheading.text().equals(line.text());
        if (!repeated && !aboveStatement && Prose.headsOtherTable(line)) {
            inOtherTable = true;
            draft.note(line.place(), "skipped the table under " + quote(line.text()));
            return;
        }
        boolean rowLike = line.tokens().size() == 1 || line.hasSeveralCells() || isNextProcess(line, current);
        boolean inTable = !line.afterGap()
                && (isLabel || line.hasSeveralCells() || isRow(index + 1) || (aboveStatement && !line.assigns()));
        if (rowLike && inTable && !repeated && !(aboveStatement && isNamesOf(line, lines.get(index + 1)))) {
            throw noAmounts(line);
        }
        if ((line.tokens().size() == 1 || isLabel) && !line.afterGap() && !repeated) {
            skip(line);
        }
    }

    /** "P2 none" under P1 is a row that lacks its amounts, where "P1 finishes" is a remark on one that has them. */
    private boolean isNextProcess(Line line, Section section) {
        String label = line.first().text();
        String above = section.rows.get(section.rows.size() - 1).first().text();
        return line.tokens().size() == 2
                && line.first().isLabel()
                && label.charAt(0) == above.charAt(0)
                && !withAmounts.contains(plainLabel(line));
    }

    /** P_1 or Process 1 in a table is P1 in a sentence. */
    private static String plainLabel(Line line) {
        String first = line.first().text();
        return Kind.namesProcesses(first) && line.tokens().size() > 1
                ? first.charAt(0) + line.tokens().get(1).text()
                : first.replace("_", "");
    }

    static BadInputException noAmounts(Line line) {
        return new BadInputException(line.place(), quote(line.first().text()) + " has no amounts");
    }

    private static boolean isNamesOf(Line names, Line statement) {
        return names.numbers() == 0
                && !names.text().endsWith("?")
                && statement.numbers() > 1
                && names.tokens().size() == statement.numbers();
    }

    /** The heading in a line like "Available: 3 3 2", "Total tapes = 12" or "Resources: A=10, B=5". */
    private @Nullable Heading vectorAt(Line line) {
        List<Token> lead = line.lead();
        if (lead.isEmpty()
                || line.numbers() == 0
                || line.tokens().stream().anyMatch(word -> Kind.namesProcesses(word.text()))) {
            return null;
        }
        List<Token> keywords =
                lead.stream().filter(word -> Kind.of(word.text()) != null).toList();
        if (keywords.isEmpty()) {
            // "Resources: 3" counts the types.
            if (line.numbers() == 1 || !IMPLIED_TOTAL.matcher(Token.join(lead)).lookingAt()) {
                return null;
            }
            keywords = List.of(lead.get(0).withText("Total"));
        }
        Heading heading = new Heading(line.with(keywords), Phrasing.APART, draft.reading);
        long others = line.names(draft.reading).size();
        boolean fits = others == 0 || others == line.numbers() || (others <= 2 && line.assigns());
        if (!heading.kinds().stream().allMatch(Kind::isVector) || !fits) {
            return null;
        }
        if (heading.kinds().size() > 1 && draft.hints.vectors().isEmpty()) {
            throw Layout.totalOrAvailable(line.with(lead));
        }
        return heading;
    }

    private boolean placeStatement(int index) {
        Line line = lines.get(index);
        Section current = open;
        List<Token> lead = line.lead();
        String label = Token.join(lead);
        boolean underRows = current != null && !current.rows.isEmpty() && !current.holdsOnlyVectors();
        if (current != null && underRows && SUMS.matcher(label).matches()) {
            addSums(new Sums(current, line, null));
            return true;
        }
        Heading vector = vectorAt(line);
        if (vector != null
                && current != null
                && underRows
                && !BARE_TOTAL.matcher(label).matches()
                && isProcess(line, current)) {
            return false;
        }
        if (vector != null) {
            Section statement = new Section(vector);
            statement.rows.add(line);
            if (index > 0 && isNamesOf(lines.get(index - 1), line) && !isHeading(index - 1)) {
                statement.subheading = lines.get(index - 1);
            }
            if (current != null && underRows && BARE_TOTAL.matcher(label).matches()) {
                addSums(new Sums(current, line, statement));
            } else {
                draft.sections.add(statement);
            }
            return true;
        }
        if (!lead.isEmpty() && line.assigns()) { // "Max = [[7, 5], ..."
            Heading matrix = new Heading(line.with(lead), Phrasing.JOINED, draft.reading);
            if (matrix.parts.size() == 1
                    && matrix.isPlain()
                    && !matrix.kinds().get(0).isVector()
                    && (current == null
                            || !underRows
                            || !current.heading.kinds().containsAll(matrix.kinds()))) {
                Section section = new Section(matrix);
                section.rows.add(line.from(lead.size()));
                close();
                open = section;
                return true;
            }
        }
        return false;
    }

    /** A process may be called "Free", if its row is too long for a vector. */
    private static boolean isProcess(Line line, Section section) {
        long matrices = section.heading.kinds().stream()
                .filter(kind -> !kind.isVector())
                .count();
        Line first = section.rows.get(0);
        boolean numbered = first.first().isNumber() && first.first().cell() == section.labelCell();
        long amounts = first.numbers() - (numbered ? 1L : 0L);
        return matrices > 1 && (long) line.numbers() * section.heading.kinds().size() >= matrices * amounts;
    }

    private void addSums(Sums row) {
        if (++row.above().rowsOfSums > 2) { // what is allocated, and what exists
            throw new BadInputException(row.line().place(), "the block has its totals already");
        }
        draft.sums.add(row);
    }
}
