package io.gridgauge.simulator.internal.faults;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/**
 * Switches a feeder now and then, and back to normal some steps later. Either a tap moves by one position, or a branch
 * opens and a tie closes if there is one that feeds the lost buses again.
 */
public final class ReportedSwitching {
    private static final int LEAST_STEPS = 2;
    private static final int MOST_STEPS = 12;

    private final String feeder;
    private final Network network;
    private final Circuit normal;
    private final double rate;
    private final RandomGenerator random;
    private Circuit current;
    private int stepsLeft;

    public ReportedSwitching(String feeder, Network network, Faults faults, RandomGenerator random) {
        this.feeder = feeder;
        this.network = network;
        this.normal = Circuit.of(network);
        this.rate = faults.rate(Fault.SWITCHING);
        this.random = random;
        this.current = normal;
    }

    /** The circuit in force: the same object for as long as nothing is switched. */
    public Circuit circuit() {
        return current;
    }

    /** Moves on to the next step, and returns the readings that report what changed. */
    public List<Reading> advance(Instant time) {
        Switching before = current.switching();
        if (stepsLeft > 0) {
            stepsLeft--;
            current = stepsLeft == 0 ? normal : current;
        } else if (random.nextDouble() < rate) {
            stepsLeft = random.nextInt(LEAST_STEPS, MOST_STEPS + 1);
            current = disturbed();
        }
        return before.equals(current.switching()) ? List.of() : report(time, before, current.switching());
    }

    private Circuit disturbed() {
        int[] live = IntStream.range(0, network.branches().size())
                .filter(branch -> normal.closed(branch) && normal.wireNode(branch, 0) >= 0)
                .toArray();
        if (live.length == 0) {
            return normal;
        }
        int branch = live[random.nextInt(live.length)];
        TapChanger changer = Switching.tapChanger(network, branch);
        if (changer == null) {
            return resupplied(normal.switching().withClosed(branch, false));
        }
        double tap = normal.switching().tap(branch) + (random.nextBoolean() ? 1 : -1);
        return changer.reaches(tap) ? Circuit.of(network, normal.switching().withTap(branch, tap)) : normal;
    }

    private Circuit resupplied(Switching opened) {
        Circuit cutOff = Circuit.of(network, opened);
        return IntStream.range(0, Switching.deviceCount(network))
                .filter(device -> !normal.switching().closed(device))
                .mapToObj(tie -> Circuit.of(network, opened.withClosed(tie, true)))
                .filter(tied -> tied.nodeCount() > cutOff.nodeCount())
                .findFirst()
                .orElse(cutOff);
    }

    private List<Reading> report(Instant time, Switching before, Switching after) {
        List<Reading> readings = new ArrayList<>();
        for (int device = 0; device < Switching.deviceCount(network); device++) {
            String id = Switching.deviceId(network, device);
            if (before.closed(device) != after.closed(device)) {
                readings.add(
                        Reading.of(time, feeder, Point.ofBranch(id, Quantity.CLOSED), after.closed(device) ? 1 : 0));
            }
            if (device < network.branches().size() && before.tap(device) != after.tap(device)) {
                readings.add(Reading.of(time, feeder, Point.ofBranch(id, Quantity.TAP), after.tap(device)));
            }
        }
        return readings;
    }
}
