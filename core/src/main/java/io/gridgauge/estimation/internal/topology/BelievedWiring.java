package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.internal.Findings;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.NetworkEdits;
import io.gridgauge.readings.Checkpoint;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;

/** The network file, but for a few branches that start at other buses than it says. Immutable. */
public final class BelievedWiring {
    /** Its buses and branches have the file's indices. */
    public final Network network;

    private final Network filed;

    /** By branch. */
    private final SortedMap<Integer, Move> moves;

    private record Move(int filedBus, int bus) {}

    public BelievedWiring(Network filed) {
        this(filed, new TreeMap<>());
    }

    private BelievedWiring(Network filed, SortedMap<Integer, Move> moves) {
        this.filed = filed;
        this.moves = moves;
        Network moved = filed;
        for (Map.Entry<Integer, Move> move : moves.entrySet()) {
            moved = NetworkEdits.withEndMoved(moved, move.getKey(), move.getValue().filedBus, move.getValue().bus);
        }
        network = moved;
    }

    /** The same with a branch starting elsewhere. Only one end of a branch ever moves. */
    BelievedWiring moving(int branch, int bus, int newBus) {
        SortedMap<Integer, Move> next = new TreeMap<>(moves);
        int filedBus = filedBus(branch, bus);
        if (newBus == filedBus) {
            next.remove(branch);
        } else {
            next.put(branch, new Move(filedBus, newBus));
        }
        return new BelievedWiring(filed, next);
    }

    /** Where the file has the end of a branch that is believed to be at this bus. */
    int filedBus(int branch, int bus) {
        Move move = moves.get(branch);
        return move == null ? bus : move.filedBus;
    }

    /** Whether the end of a branch at this bus may be moved. */
    boolean mayMove(int branch, int bus) {
        Move move = moves.get(branch);
        return move == null || move.bus == bus;
    }

    IntStream movedBranches() {
        return moves.keySet().stream().mapToInt(Integer::intValue);
    }

    public boolean isSameAs(BelievedWiring other) {
        return moves.equals(other.moves);
    }

    /** States the differences from the file as findings. */
    public void state(Findings findings) {
        List<Finding> found = new ArrayList<>();
        moves.forEach((branch, move) -> {
            String id = filed.branches().get(branch).id();
            found.add(findings.of(
                    Finding.Kind.WIRING,
                    id,
                    Double.NaN,
                    Double.NaN,
                    Double.NaN,
                    "the voltages fit far better with branch %s starting at or near bus %s than at bus %s, as filed",
                    id,
                    filed.buses().get(move.bus).id(),
                    filed.buses().get(move.filedBus).id()));
        });
        findings.replace(Finding.Kind.WIRING, found);
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putInts(
                "moves",
                moves.entrySet().stream()
                        .flatMapToInt(
                                move -> IntStream.of(move.getKey(), move.getValue().filedBus, move.getValue().bus))
                        .toArray());
    }

    public static BelievedWiring restore(Checkpoint checkpoint, Network filed) {
        int[] saved = checkpoint.has("moves") ? checkpoint.getInts("moves") : new int[0];
        SortedMap<Integer, Move> moves = new TreeMap<>();
        for (int i = 0; i < saved.length; i += 3) {
            moves.put(saved[i], new Move(saved[i + 1], saved[i + 2]));
        }
        return new BelievedWiring(filed, moves);
    }
}
