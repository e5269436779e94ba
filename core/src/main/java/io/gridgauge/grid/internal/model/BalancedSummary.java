package io.gridgauge.grid.internal.model;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.End;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.Rating;
import io.gridgauge.grid.TapChanger;
import java.util.List;

/**
 * Describes multi-phase equipment in the terms of a balanced network: what joins what, ratings, tap positions and total
 * powers. Its impedances and ratios give the scale only; nothing is solved with them.
 */
final class BalancedSummary {
    private final Network.Builder network;

    private BalancedSummary(Network.Builder network) {
        this.network = network;
    }

    static void addTo(Network.Builder network, Equipment equipment) {
        BalancedSummary summary = new BalancedSummary(network);
        equipment.branches().forEach(branch -> network.add(summary.branch(branch)));
        equipment.sources().forEach(source -> network.add(summary.source(source)));
        for (PhaseAppliance each : equipment.appliances()) {
            String bus = each.port().bus();
            network.add(
                    each.generator()
                            ? Appliance.Generator.of(bus, each.kw() / 1000, each.kvar() / 1000)
                            : Appliance.Load.of(bus, each.kw() / 1000, each.kvar() / 1000));
        }
        equipment.shunts().stream().filter(PhaseShunt::switchable).forEach(shunt -> network.add(summary.shunt(shunt)));
    }

    private Branch branch(PhaseBranch branch) {
        if (branch instanceof PhaseLine line) {
            double base = baseOhms(line.fromBus());
            PiSection section = PiSection.of(
                    line.ohms().positiveSequence().times(1 / base),
                    line.siemens().positiveSequence().times(base));
            Rating rating = Rating.ofAmperes(line.amperes());
            return line.isSwitch()
                    ? new Branch.Switch(line.id(), line.fromBus(), line.toBus(), section, rating, line.closed())
                    : new Branch.Line(line.id(), line.fromBus(), line.toBus(), section, rating, line.closed());
        }
        return branch instanceof PhaseTransformer unit ? transformer(unit) : ((SequenceBranch) branch).positive();
    }

    private static TapChanger tapChanger(PhaseTransformer unit, PhaseTransformer.TapRange taps) {
        double position = taps.position(unit.windings().get(taps.winding()).tap());
        return new TapChanger(
                taps.winding() == 0 ? End.FROM : End.TO,
                position,
                0,
                Math.min(position, taps.position(taps.min())),
                Math.max(position, taps.position(taps.max())),
                100 * taps.step(),
                0,
                List.of());
    }

    private Branch transformer(PhaseTransformer unit) {
        Winding from = unit.windings().get(0);
        Winding to = unit.windings().get(1);
        PhaseTransformer.TapRange taps = unit.taps();
        double mva = from.kva() / 1000;
        Complex series = new Complex(
                        from.resistancePercent() + to.resistancePercent(),
                        unit.reactancesPercent().get(0))
                .times(network.baseMva() / mva / 100);
        return new Branch.Transformer(
                unit.id(),
                unit.fromBus(),
                unit.toBus(),
                PiSection.of(series, Complex.ZERO),
                new Rating(from.kva() / unit.phases() / from.coilKv() * lineOverCoil(from), 0, mva),
                unit.closed(),
                taps != null && taps.winding() == 0 ? 1 : from.tap(),
                taps != null && taps.winding() == 1 ? 1 : to.tap(),
                0,
                taps == null ? null : tapChanger(unit, taps));
    }

    private static double lineOverCoil(Winding winding) {
        return winding.wiring() == Wiring.DELTA && winding.phases() > 1 ? Math.sqrt(3) : 1;
    }

    private Appliance source(PhaseSource source) {
        String bus = source.port().bus();
        double vmPu = source.phaseKv() * Math.sqrt(3) / network.bus(bus).nominalKv();
        Complex impedance = source.ohms().positiveSequence().times(1 / baseOhms(bus));
        return new Appliance.Source(bus, Math.max(0.1, Math.min(10, vmPu)), source.angleDeg(), impedance);
    }

    /** What the shunt draws at balanced nominal voltages. */
    private Appliance shunt(PhaseShunt shunt) {
        Port port = shunt.port();
        ComplexMatrix siemens = shunt.siemens(shunt.stepsOn());
        double kv = network.bus(port.bus()).nominalKv() / Math.sqrt(3);
        List<Complex> voltages = port.conductors().stream()
                .map(c -> Complex.polar(Port.isPhase(c) ? kv : 0, -2 * Math.PI / 3 * c))
                .toList();
        Complex power = Complex.ZERO;
        for (int row = 0; row < port.size(); row++) {
            for (int column = 0; column < port.size(); column++) {
                Complex current = siemens.get(row, column).times(voltages.get(column));
                power = power.plus(voltages.get(row).times(current.conjugate()));
            }
        }
        return new Appliance.Shunt(port.bus(), power.re(), power.im());
    }

    private double baseOhms(String bus) {
        double kv = network.bus(bus).nominalKv();
        return kv * kv / network.baseMva();
    }
}
