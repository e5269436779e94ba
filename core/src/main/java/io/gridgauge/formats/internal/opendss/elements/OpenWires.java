package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.script.SourceLine;
import io.gridgauge.grid.InputException;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import java.util.stream.IntStream;

/** What has been opened and closed at an element's terminals, in order. */
public record OpenWires(List<Operation> operations) {
    public static final OpenWires NONE = new OpenWires(List.of());

    /**
     * One opening or closing.
     *
     * @param terminal from 1
     * @param conductor from 1, or 0 for all the phases
     */
    public record Operation(SourceLine line, boolean opens, int terminal, int conductor) {}

    /** The wires that end up open, numbered from 0 through terminals of these sizes. */
    List<Integer> positions(List<Integer> sizes, int phases) {
        Set<Integer> open = new TreeSet<>();
        for (Operation operation : operations) {
            if (operation.terminal > sizes.size() || operation.conductor > sizes.get(operation.terminal - 1)) {
                throw new InputException(operation.line + " switches a terminal or conductor that it does not have");
            }
            int first = sizes.stream()
                    .limit(operation.terminal - 1L)
                    .mapToInt(size -> size)
                    .sum();
            List<Integer> wires = operation.conductor == 0
                    ? IntStream.range(first, first + phases).boxed().toList()
                    : List.of(first + operation.conductor - 1);
            if (operation.opens) {
                open.addAll(wires);
            } else {
                wires.forEach(open::remove);
            }
        }
        return List.copyOf(open);
    }

    /** Whether an element that can only be wholly in or out is out. */
    boolean disconnects(int phases) {
        List<Integer> open = positions(List.of(phases, phases), phases);
        long near = open.stream().filter(wire -> wire < phases).count();
        if (!open.isEmpty() && near < phases && open.size() - near < phases) {
            throw new InputException(
                    "opening only some of its phases is not supported; write an element for each phase");
        }
        return !open.isEmpty();
    }
}
