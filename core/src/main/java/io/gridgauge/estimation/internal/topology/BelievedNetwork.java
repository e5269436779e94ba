package io.gridgauge.estimation.internal.topology;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.internal.Findings;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusTree;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Slice;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The switching that the readings bear out, which is the reported one but for a few overrides, and its circuit. */
public final class BelievedNetwork {
    private final Network network;
    private final Function<Switching, Circuit> circuits;
    private Switching reported;
    private Switching believed;

    /** The last step in which the overrides changed. */
    private long changedAt = Long.MIN_VALUE;

    /** The last corrected circuit, and the corrections that it has. */
    private @Nullable Circuit corrected;

    private Correction @Nullable [] applied;

    public BelievedNetwork(Network network, Function<Switching, Circuit> circuits) {
        this.network = network;
        this.circuits = circuits;
        reported = believed = Switching.of(network);
    }

    public Switching reported() {
        return reported;
    }

    public Switching switching() {
        return believed;
    }

    /** Takes in a step's reported switching. An override ends when its device is reported to have moved. */
    public void report(Switching now) {
        if (!now.equals(reported)) {
            believed = overridden(now);
            reported = now;
        }
    }

    /** Whether two switchings differ in a switch, and not only in taps and capacitors. */
    public static boolean rewires(Network network, Switching one, Switching other) {
        return IntStream.range(0, Switching.deviceCount(network))
                .anyMatch(device -> one.closed(device) != other.closed(device));
    }

    /** A reported switching with the overrides, for the devices that it reports as they are reported now. */
    private Switching overridden(Switching other) {
        Switching result = other;
        for (int device = 0; !believed.equals(reported) && device < Switching.deviceCount(network); device++) {
            if (other.closed(device) == reported.closed(device)) {
                result = result.withClosed(device, believed.closed(device));
            }
        }
        for (int shunt = 0; shunt < Switching.shuntCount(network); shunt++) {
            if (other.steps(shunt) == reported.steps(shunt)) {
                result = result.withSteps(shunt, believed.steps(shunt));
            }
        }
        for (int bus = 0; bus < network.buses().size(); bus++) {
            result = believed.gridForming(bus) ? result.withGridForming(bus, true) : result;
        }
        return result;
    }

    /** The believed switching of an earlier step; null if the overrides have changed since. */
    public @Nullable Switching then(Slice slice) {
        return slice.step() <= changedAt
                ? null
                : slice.switching().equals(reported) ? believed : overridden(slice.switching());
    }

    public void adopt(Switching switching, long step) {
        believed = switching;
        changedAt = step;
    }

    /** The circuit of a switching that is, or was, believed. */
    public Circuit circuit(Switching switching, Correction @Nullable [] corrections) {
        if (corrections == null) {
            return circuits.apply(switching);
        }
        if (corrected == null
                || applied != corrections
                || !corrected.switching().equals(switching)) {
            corrected = circuits.apply(switching).corrected(corrections);
            applied = corrections;
        }
        return corrected;
    }

    /** States the overrides as findings. */
    public void state(Findings findings) {
        List<Finding> found = new ArrayList<>();
        if (!believed.equals(reported)) {
            Circuit circuit = circuits.apply(believed);
            BusTree tree = circuit.busTree(), before = circuits.apply(reported).busTree();
            for (int device = 0; device < Switching.deviceCount(network); device++) {
                if (believed.closed(device) != reported.closed(device)) {
                    found.add(ofDevice(device, tree, before, findings));
                }
            }
            for (int shunt = 0; shunt < Switching.shuntCount(network); shunt++) {
                if (believed.steps(shunt) != reported.steps(shunt)) {
                    String id = Switching.shuntId(network, shunt);
                    int steps = believed.steps(shunt);
                    String state =
                            steps == 0 ? "off" : Switching.shuntSteps(network, shunt) == 1 ? "on" : "at step " + steps;
                    found.add(findings.of(
                            Finding.Kind.SHUNT,
                            id,
                            reported.steps(shunt),
                            steps,
                            Double.NaN,
                            "the capacitor or reactor %s is %s, though that was not reported",
                            id,
                            state));
                }
            }
            for (int island = 0; island < circuit.islandCount(); island++) {
                if (circuit.gridFormed(island)) {
                    String id =
                            network.buses().get(circuit.referenceBus(island)).id();
                    found.add(findings.of(
                            Finding.Kind.ISLAND,
                            id,
                            0,
                            1,
                            Double.NaN,
                            "the generator at bus %s keeps an island live that no source reaches",
                            id));
                }
            }
        }
        for (Finding.Kind kind :
                List.of(Finding.Kind.OUTAGE, Finding.Kind.ISLAND, Finding.Kind.SWITCH, Finding.Kind.SHUNT)) {
            findings.replace(
                    kind,
                    found.stream().filter(finding -> finding.kind() == kind).toList());
        }
    }

    private Finding ofDevice(int device, BusTree tree, BusTree before, Findings findings) {
        String id = Switching.deviceId(network, device);
        boolean closed = believed.closed(device);
        if (!closed
                && device < network.branches().size()
                && !(tree.live(network.fromBus(device)) && tree.live(network.toBus(device)))) {
            boolean[] behind = new boolean[network.buses().size()];
            List<String> dark = new ArrayList<>();
            for (int bus : before.order) {
                behind[bus] = before.feeder[bus] == device || (before.parent[bus] >= 0 && behind[before.parent[bus]]);
                if (behind[bus] && !tree.live(bus) && bus < network.publishedBusCount()) {
                    dark.add(network.buses().get(bus).id());
                }
            }
            return findings.of(
                    Finding.Kind.OUTAGE,
                    id,
                    1,
                    0,
                    Double.NaN,
                    "no voltage at %s: branch %s seems open, though that was not reported",
                    Findings.buses(dark),
                    id);
        }
        return findings.of(
                Finding.Kind.SWITCH,
                id,
                closed ? 0 : 1,
                closed ? 1 : 0,
                Double.NaN,
                "branch %s is %s, though it is filed or reported as %s",
                id,
                closed ? "closed" : "open",
                closed ? "open" : "closed");
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putDoubles("reported", reported.toArray());
        checkpoint.putDoubles("believed", believed.toArray());
        checkpoint.putLongs("changed", changedAt);
    }

    public void restore(Checkpoint checkpoint) {
        if (checkpoint.has("believed")) {
            reported = Switching.fromArray(network, checkpoint.getDoubles("reported"));
            believed = Switching.fromArray(network, checkpoint.getDoubles("believed"));
            changedAt = checkpoint.getLong("changed");
        }
    }
}
