package io.gridgauge.simulator.internal;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.End;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.Rating;
import io.gridgauge.grid.TapChanger;
import java.util.List;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;

/**
 * A small feeder with one of everything that a file can be wrong about. Each {@code s} is a secondary substation: a
 * 20/0.4 kV transformer and a street of two loaded buses.
 *
 * <pre>
 * hv --(regulator)-- mv --+-- m1 s -- m3 s -- m5 s --+ capacitor at m5
 *                         |           |              : open tie
 *                         |           works (load, generator)
 *                         +-- m2 s -- m4 s -- m6 s --+
 * </pre>
 */
final class TownFeeder {
    private static final double BASE_MVA = 10;
    private static final int SUBSTATIONS = 6;
    private static final Complex MV_OHMS_PER_KM = new Complex(0.64, 0.38);
    private static final Complex LV_OHMS_PER_KM = new Complex(0.125, 0.08);
    private static final double TAN_PHI = 0.33;

    private final Network.Builder network = Network.builder("town", BASE_MVA);
    private final SplittableRandom random;

    private TownFeeder(long seed) {
        random = new SplittableRandom(seed);
    }

    /** The seed decides the lengths and the loads. */
    static Network generate(long seed) {
        return new TownFeeder(seed).build();
    }

    private Network build() {
        network.add(Bus.of("hv", 110)).add(Appliance.Source.of("hv", 1)).add(Bus.of("mv", 20));
        addTransformer(
                "regulator",
                "hv",
                "mv",
                10,
                new Complex(0.005, 0.1),
                new TapChanger(End.FROM, -3, 0, -9, 9, 1.25, 0, List.of()));
        for (int i = 1; i <= SUBSTATIONS; i++) {
            extend(i <= 2 ? "mv" : "m" + (i - 2), "m" + i, MV_OHMS_PER_KM.times(random.nextDouble(2, 5)));
            addSubstation(i);
        }
        extend("m3", "works", MV_OHMS_PER_KM.times(2));
        return network.add(Appliance.Load.of("works", 0.7, 0.35))
                .add(Appliance.Generator.of("works", 0.4, 0))
                .add(new Appliance.Shunt("m5", 0, -0.6))
                .add(line("tie", "m5", "m6", MV_OHMS_PER_KM.times(2), false))
                .build();
    }

    private void addSubstation(int number) {
        String bus = "s" + number;
        network.add(Bus.of(bus, 0.4));
        addTransformer("t" + number, "m" + number, bus, 0.63, new Complex(0.011, 0.04), null);
        addLoad(bus, random.nextDouble(0.15, 0.3));
        for (String next : List.of(bus + "a", bus + "b")) {
            extend(bus, next, LV_OHMS_PER_KM.times(random.nextDouble(0.08, 0.16)));
            addLoad(next, random.nextDouble(0.04, 0.09));
            bus = next;
        }
    }

    /** Its magnetising power is 1.5% of its rating, and its iron loss 0.2%. */
    private void addTransformer(
            String id, String from, String to, double mva, Complex impedanceOnRating, @Nullable TapChanger changer) {
        Complex series = impedanceOnRating.times(BASE_MVA / mva);
        PiSection section =
                new PiSection(series, series, Complex.ZERO, new Complex(0.002, -0.015).times(mva / BASE_MVA));
        network.add(new Branch.Transformer(id, from, to, section, Rating.ofMva(mva), true, 1, 1, 0, changer));
    }

    private void addLoad(String bus, double mw) {
        network.add(Appliance.Load.of(bus, mw, TAN_PHI * mw));
    }

    /** Adds a bus, and a line that is named after it. */
    private void extend(String from, String bus, Complex ohms) {
        network.add(Bus.of(bus, network.bus(from).nominalKv())).add(line("to-" + bus, from, bus, ohms, true));
    }

    private Branch line(String id, String from, String to, Complex ohms, boolean closed) {
        double kv = network.bus(from).nominalKv();
        return new Branch.Line(
                id, from, to, PiSection.of(ohms.times(BASE_MVA / (kv * kv)), Complex.ZERO), Rating.NONE, closed);
    }
}
