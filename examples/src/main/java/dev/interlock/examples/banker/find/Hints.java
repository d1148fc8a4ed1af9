package dev.interlock.examples.banker.find;

import dev.interlock.examples.banker.input.Kind;
import java.util.Map;

/**
 * What the options say, where a file does not.
 *
 * @param vectors Available or Total, as the user wrote them. Each replaces the block of its kind in the files.
 * @param resources how many there are, or 0
 * @param order the blocks of a table without headings, or empty
 * @param processes how many there are, if the amounts are to be counted off wherever the lines end, or 0
 * @param transposed whether the processes are the columns
 * @param numbered whether each process has a bare number for a label, which is no amount
 */
public record Hints(
        Map<Kind, String> vectors, int resources, String order, int processes, boolean transposed, boolean numbered) {
    public static final Hints NONE = new Hints(Map.of(), 0, "", 0, false, false);

    public Hints withOrder(String other) {
        return new Hints(vectors, resources, other, processes, transposed, numbered);
    }

    public Hints withNumbers() {
        return new Hints(vectors, resources, order, processes, transposed, true);
    }
}
