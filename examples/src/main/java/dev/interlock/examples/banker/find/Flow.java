package dev.interlock.examples.banker.find;

import static dev.interlock.examples.banker.input.BadInputException.count;

import dev.interlock.examples.banker.input.BadInputException;
import dev.interlock.examples.banker.input.Kind;
import dev.interlock.examples.banker.input.Place;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Deque;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * Makes rows by counting amounts, wherever the lines end: a file may have several processes on a line, a cell on each
 * line, or a column for each process. The amounts must fill the blocks exactly, which tells the number of resources.
 */
final class Flow {
    /** @param words those since the amount before it, keywords aside */
    private record Cell(Place place, List<Token> words, Token amount) {}

    private final Deque<Cell> cells = new ArrayDeque<>();
    private final int processes;
    private final int width;
    private final boolean numbered;

    private Flow(Collection<Line> lines, List<List<Kind>> groups, int processes, Hints hints) {
        numbered = hints.numbered();
        List<Token> words = new ArrayList<>();
        for (Line line : lines) {
            boolean numbersProcess = false;
            for (Token token : line.tokens()) {
                if (token.isNumber() && !numbersProcess) {
                    cells.add(new Cell(line.place(), List.copyOf(words), token));
                    words.clear();
                } else if (!Heading.hasKeyword(token) && !Kind.namesProcesses(token.text())) {
                    words.add(token);
                }
                numbersProcess = !numbered && Kind.namesProcesses(token.text()); // as in "Process 1"
            }
        }
        long each = amountsOfOneResource(groups, processes);
        long labels = numbered ? processes * runsOfLabels(groups, hints.transposed()) : 0;
        long amounts = cells.size() - labels;
        if (amounts <= 0 || each == 0 || amounts % each != 0) {
            throw new BadInputException(
                    Place.option("--processes"),
                    count(cells.size(), numbered ? "number" : "amount")
                            + " do not fill the blocks of --order, which take "
                            + (numbered ? labels + " as labels and " : "") + each
                            + " for each resource; --lines can leave other numbers out");
        }
        this.processes = processes;
        this.width = (int) (amounts / each);
    }

    /** Matrices side by side share the labels of their rows, but each has its own columns. */
    private static long runsOfLabels(List<List<Kind>> groups, boolean transposed) {
        return groups.stream()
                .mapToLong(group -> transposed ? matrices(group) : Math.min(1, matrices(group)))
                .sum();
    }

    private static long matrices(List<Kind> group) {
        return group.stream().filter(kind -> !kind.isVector()).count();
    }

    static long amountsOfOneResource(List<List<Kind>> groups, int processes) {
        return groups.stream()
                .flatMap(List::stream)
                .mapToLong(kind -> kind.isVector() ? 1 : processes)
                .sum();
    }

    /** @param groups from the top, each with the blocks that stand side by side */
    static void read(Collection<Line> lines, List<List<Kind>> groups, int processes, Draft draft) {
        Flow flow = new Flow(lines, groups, processes, draft.hints);
        if (draft.width == 0 && flow.width > 1) { // one amount may still be several digits
            draft.width = flow.width;
        }
        for (List<Kind> group : groups) {
            Map<Kind, List<Line>> rows = draft.hints.transposed() ? flow.byColumns(group) : flow.byRows(group);
            rows.forEach((kind, own) -> draft.sections.add(Section.implied(List.of(kind), own)));
        }
    }

    private int height(Kind kind) {
        return kind.isVector() ? 1 : processes;
    }

    /** A vector beside a matrix stands in its first row. */
    private Map<Kind, List<Line>> byRows(List<Kind> group) {
        Map<Kind, List<Line>> rows = new EnumMap<>(Kind.class);
        int height = group.stream().mapToInt(this::height).max().orElseThrow();
        int labelLength = labelLength(group, height);
        for (int process = 0; process < height; process++) {
            String label = numbered && matrices(group) > 0
                    ? takeNumber()
                    : labelLength == 0 ? "" : label(cells.getFirst(), process == 0 ? labelLength : Integer.MAX_VALUE);
            for (Kind kind : group) {
                if (process < height(kind)) {
                    List<Cell> own = Stream.generate(cells::remove).limit(width).toList();
                    rows.computeIfAbsent(kind, none -> new ArrayList<>()).add(row(kind.isVector() ? "" : label, own));
                }
            }
        }
        return rows;
    }

    private String takeNumber() {
        return cells.remove().amount().text();
    }

    /** The words before the first row may be a heading's, so the second row tells. Those of "A=1 B=0" are no labels. */
    private int labelLength(List<Kind> group, int height) {
        List<Token> words = wordsBefore(height == 1 ? 0 : (long) group.size() * width);
        boolean namedAmounts = width > 1 && !wordsBefore(1).isEmpty();
        return namedAmounts && words.stream().noneMatch(Flow::isProcess) ? 0 : words.size();
    }

    private List<Token> wordsBefore(long amount) {
        return cells.stream().skip(amount).findFirst().orElseThrow().words();
    }

    private static String label(Cell first, int mostWords) {
        List<Token> words = first.words();
        List<Token> last = words.subList(Math.max(0, words.size() - mostWords), words.size());
        return last.stream()
                .filter(Flow::isProcess)
                .map(Token::text)
                .findFirst()
                .orElse(Token.join(last));
    }

    private Map<Kind, List<Line>> byColumns(List<Kind> group) {
        long matrices = matrices(group);
        List<String> labels = numbered
                ? Stream.generate(this::takeNumber).limit(matrices * processes).toList()
                : cells.getFirst().words().stream()
                        .filter(Flow::isProcess)
                        .map(Token::text)
                        .toList();
        Map<Kind, List<List<Cell>>> columns = new EnumMap<>(Kind.class);
        for (int resource = 0; resource < width; resource++) {
            for (Kind kind : group) {
                List<List<Cell>> own = columns.computeIfAbsent(
                        kind,
                        none -> Stream.<List<Cell>>generate(ArrayList::new)
                                .limit(height(kind))
                                .toList());
                own.forEach(column -> column.add(cells.remove()));
            }
        }
        int next = 0;
        Map<Kind, List<Line>> rows = new EnumMap<>(Kind.class);
        for (Kind kind : group) {
            boolean labelled = !kind.isVector() && labels.size() == matrices * processes;
            for (List<Cell> column : columns.getOrDefault(kind, List.of())) {
                rows.computeIfAbsent(kind, none -> new ArrayList<>())
                        .add(row(labelled ? labels.get(next++) : "", column));
            }
        }
        return rows;
    }

    /** Whether it is like "P1", and not like "R1". */
    private static boolean isProcess(Token word) {
        return word.isLabel() && !word.text().matches("[Rr]_?\\d+");
    }

    private static Line row(String label, List<Cell> own) {
        return Line.row(
                own.get(0).place(), label, own.stream().map(Cell::amount).toList());
    }
}
