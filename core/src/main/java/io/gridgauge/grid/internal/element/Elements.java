package io.gridgauge.grid.internal.element;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.End;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.internal.Shunts;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.NetworkAccess;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseShunt;
import io.gridgauge.grid.internal.model.PhaseSource;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.SequenceBranch;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.IntPredicate;
import java.util.stream.Collectors;

/**
 * The elements of a network: its branches under their own indices, then its switchable shunts in the order that {@link
 * Switching} has them, its fixed shunts, and the impedances of multi-phase sources.
 */
public final class Elements {
    private final Network network;
    private final Bases bases;
    private final List<Element> all = new ArrayList<>();
    private final int firstFixed;
    private final int firstSource;
    private final int[] sourceAt;

    /** By branch, the wires that its own opening parts. */
    private final long[] parted;

    /** By element, the wires at buses that are out of service. */
    private final long[] outOfService;

    private Elements(Network network) {
        this.network = network;
        bases = Bases.of(network);
        parted = new long[network.branches().size()];
        sourceAt = new int[network.buses().size()];
        Arrays.fill(sourceAt, -1);
        if (network.multiPhase()) {
            addMultiPhase(Equipment.of(network));
        } else {
            addBalanced();
        }
        firstFixed = parted.length + Switching.shuntCount(network);
        firstSource = all.size();
        Map<String, List<PhaseSource>> sources = Equipment.of(network).sources().stream()
                .collect(Collectors.groupingBy(source -> source.port().bus(), LinkedHashMap::new, Collectors.toList()));
        sources.forEach((id, atBus) -> {
            sourceAt[network.busIndex(id)] = all.size();
            all.add(new SourceImpedance(network.busIndex(id), atBus, bases));
        });
        outOfService = all.stream()
                .mapToLong(element ->
                        wiresAt(element, bus -> !network.buses().get(bus).inService()))
                .toArray();
    }

    public static Elements of(Network network) {
        return NetworkAccess.get().derived(network, Elements.class, Elements::new);
    }

    public int count() {
        return all.size();
    }

    public Element get(int element) {
        return all.get(element);
    }

    /** The first shunt that cannot be switched. */
    public int firstFixedShunt() {
        return firstFixed;
    }

    /** The first source impedance, which is the end of the shunts. */
    public int firstSource() {
        return firstSource;
    }

    /** The impedance of the multi-phase sources at a bus, or -1. */
    public int sourceAt(int bus) {
        return sourceAt[bus];
    }

    /** The largest impedance that counts as none, per unit. */
    public double negligibleImpedance() {
        return bases.negligible();
    }

    /** An element's tap position or number of steps. */
    public double setting(int element, Switching switching) {
        if (element < parted.length) {
            return switching.tap(element);
        }
        if (element < firstFixed) {
            return switching.steps(element - parted.length);
        }
        return element < firstSource
                ? Equipment.of(network).shunts().get(element - parted.length).stepsOn()
                : 0;
    }

    /** By element, the wires that are parted from their terminals. */
    public long[] openWires(Switching switching) {
        long[] open = outOfService.clone();
        for (int branch = 0; branch < parted.length; branch++) {
            open[branch] |= switching.closed(branch) ? 0 : parted[branch];
        }
        for (int i = 0; i < network.disconnectors().size(); i++) {
            if (!switching.closed(parted.length + i)) {
                Disconnector disconnector = network.disconnectors().get(i);
                int branch = network.branchIndex(disconnector.branch());
                int end = disconnector.end() == End.FROM ? network.fromBus(branch) : network.toBus(branch);
                open[branch] |= wiresAt(all.get(branch), bus -> bus == end);
            }
        }
        return open;
    }

    private void addBalanced() {
        for (int branch = 0; branch < parted.length; branch++) {
            int[] buses = {network.fromBus(branch), network.toBus(branch)};
            all.add(new BalancedBranch(network.branches().get(branch), buses, bases.negligible()));
            parted[branch] = all.get(branch).allWires();
        }
        for (ShuntBank bank : Shunts.of(network).banks()) {
            all.add(new SteppedShunt(new int[] {network.busIndex(bank.step().bus())}, steps -> {
                Appliance.Shunt shunt = bank.shunt(steps);
                return ComplexMatrix.diagonal(1, new Complex(shunt.pMw(), -shunt.qMvar()).times(1 / network.baseMva()));
            }));
        }
    }

    private void addMultiPhase(Equipment equipment) {
        for (PhaseBranch branch : equipment.branches()) {
            Element element;
            if (branch instanceof PhaseLine line) {
                element = new CoupledLine(line, bases);
            } else if (branch instanceof PhaseTransformer unit) {
                element = new WoundTransformer(unit, bases);
            } else {
                element = new SymmetricBranch((SequenceBranch) branch, bases);
            }
            parted[all.size()] = branch.parted().stream()
                    .mapToLong(wire -> 1L << wire)
                    .reduce((a, b) -> a | b)
                    .orElse(element.allWires());
            all.add(element);
        }
        for (PhaseShunt shunt : equipment.shunts()) {
            List<Port> ports = List.of(shunt.port());
            all.add(new SteppedShunt(bases.terminals(ports), steps -> bases.perUnit(shunt.siemens(steps), ports)));
        }
    }

    private long wiresAt(Element element, IntPredicate bus) {
        long wires = 0;
        for (int wire = 0; wire < element.terminal.length; wire++) {
            if (element.terminal[wire] >= 0 && bus.test(bases.terminals().bus(element.terminal[wire]))) {
                wires |= 1L << wire;
            }
        }
        return wires;
    }
}
