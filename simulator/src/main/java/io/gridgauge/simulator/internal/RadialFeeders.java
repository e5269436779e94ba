package io.gridgauge.simulator.internal;

import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.Rating;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseSource;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.SplittableRandom;
import java.util.function.Function;

/**
 * Makes 20 kV radial feeders of any size, the way a planner would: lay out trunks and laterals, put loads on them, pick
 * each cable for its current, and keep the voltage drop at nameplate load within a budget.
 *
 * <p>A large feeder is a substation with more circuits, of about 150 buses each.
 */
public final class RadialFeeders {
    private static final String PREFIX = "radial:";
    private static final String THREE_PHASE_PREFIX = "unbalanced:";
    private static final double KV = 20;
    private static final double BASE_MVA = 10;
    private static final double BASE_OHMS = KV * KV / BASE_MVA;
    private static final double SOURCE_PU = 1.02;
    private static final double DROP_BUDGET_PU = 0.06;
    private static final int BUSES_PER_CIRCUIT = 150;
    private static final double SHARE_OF_LATERALS = 0.2;
    private static final double SHARE_OF_JUNCTIONS = 0.15;
    private static final double MEDIAN_LOAD_MVA = 0.04;
    private static final double PLANNED_LOADING = 0.7;
    private static final double SHARE_OF_SINGLE_PHASE_LOADS = 0.3;
    private static final double ZERO_SEQUENCE_FACTOR = 3;
    private static final Complex SOURCE_OHMS = new Complex(0.002, 0.02);

    /** Aluminium cables of 50, 95, 185 and 400 mm², in round figures. */
    private static final Cable[] CABLES = {
        new Cable(0.64, 0.14, 170), new Cable(0.32, 0.13, 250), new Cable(0.16, 0.12, 360), new Cable(0.08, 0.10, 530)
    };

    private record Cable(double rOhmsPerKm, double xOhmsPerKm, double amperes) {}

    private final SplittableRandom random;
    private final int[] parent;
    private final Complex[] loadMva;
    private final Cable[] cable;
    private final Complex[] impedancePu;

    private RadialFeeders(int buses, long seed) {
        random = new SplittableRandom(seed);
        parent = new int[buses];
        loadMva = new Complex[buses];
        cable = new Cable[buses];
        impedancePu = new Complex[buses];
    }

    /**
     * A generated feeder for {@code radial:BUSES}, {@code unbalanced:BUSES} or {@code town}; else the built-in network or
     * the file of that name.
     */
    public static Network generateOrRead(String name, long seed) {
        return generateOrRead(name, seed, NetworkFiles::read);
    }

    /** The same, with another reader for what is not generated. */
    public static Network generateOrRead(String name, long seed, Function<String, Network> reader) {
        if (name.equals("town")) {
            return TownFeeder.generate(seed);
        }
        if (!name.startsWith(PREFIX) && !name.startsWith(THREE_PHASE_PREFIX)) {
            return reader.apply(name);
        }
        String buses = name.substring(name.indexOf(':') + 1);
        if (!buses.matches("[0-9]{1,9}")) {
            throw new InputException("'" + name + "' needs a number of buses, as in radial:500");
        }
        Network balanced = generate(Integer.parseInt(buses), seed);
        return name.startsWith(PREFIX) ? balanced : unbalanced(balanced, new SplittableRandom(~seed));
    }

    /** A feeder whose buses are numbered from 1, the source; each line has the id of the bus that it feeds. */
    public static Network generate(int buses, long seed) {
        if (buses < 2 || buses > Network.MAX_BUSES) {
            throw new InputException("a generated feeder has 2 to " + Network.MAX_BUSES + " buses, not " + buses);
        }
        RadialFeeders plan = new RadialFeeders(buses, seed);
        plan.layOut();
        Complex[] carriedMva = plan.carriedMva();
        plan.pickCables(carriedMva);
        return plan.build(Math.min(1, DROP_BUDGET_PU / plan.worstDropPu(carriedMva)));
    }

    /** The same feeder with three coupled phases everywhere. A load is on one of them, or unevenly on all. */
    private static Network unbalanced(Network balanced, SplittableRandom random) {
        MultiPhaseBuilder network =
                new MultiPhaseBuilder("unbalanced" + balanced.buses().size(), BASE_MVA);
        balanced.buses().forEach(network::put);
        double phaseKv = KV / Math.sqrt(3);
        network.add(new PhaseSource(
                "grid", Port.of(id(0), 1, 2, 3), SOURCE_PU * phaseKv, 0, ComplexMatrix.diagonal(3, SOURCE_OHMS)));
        for (Branch line : balanced.branches()) {
            Complex ohms = line.section().series().times(BASE_OHMS);
            ComplexMatrix coupled = ComplexMatrix.ofSequences(3, ohms, ohms.times(ZERO_SEQUENCE_FACTOR));
            network.add(PhaseLine.of(line.id(), Port.of(line.from(), 1, 2, 3), Port.of(line.to(), 1, 2, 3), coupled));
        }
        for (Appliance appliance : balanced.appliances()) {
            if (appliance instanceof Appliance.Load load) {
                int only = random.nextDouble() < SHARE_OF_SINGLE_PHASE_LOADS ? random.nextInt(1, 4) : 0;
                for (int phase : only > 0 ? new int[] {only} : new int[] {1, 2, 3}) {
                    double kwPerMw = 1000 * (only > 0 ? 1 : random.nextDouble(0.5, 1.5) / 3);
                    network.add(PhaseAppliance.load(
                            load.bus() + Port.label(phase),
                            Port.of(load.bus(), phase, Port.GROUND),
                            Wiring.WYE,
                            kwPerMw * load.pMw(),
                            kwPerMw * load.qMvar(),
                            phaseKv));
                }
            }
        }
        return network.build();
    }

    /** Every bus hangs on an earlier one: mostly on the last, which extends a line, else anywhere in its circuit. */
    private void layOut() {
        loadMva[0] = Complex.ZERO;
        for (int bus = 1; bus < parent.length; bus++) {
            int head = bus - (bus - 1) % BUSES_PER_CIRCUIT;
            if (bus > head) {
                parent[bus] = random.nextDouble() < SHARE_OF_LATERALS ? random.nextInt(head, bus) : bus - 1;
            }
            boolean junction = bus < parent.length - 1 && random.nextDouble() < SHARE_OF_JUNCTIONS;
            double mva = MEDIAN_LOAD_MVA * Math.exp(0.8 * random.nextGaussian());
            loadMva[bus] = junction ? Complex.ZERO : Complex.polar(mva, Math.acos(random.nextDouble(0.9, 0.98)));
        }
    }

    private Complex[] carriedMva() {
        Complex[] carried = loadMva.clone();
        for (int bus = parent.length - 1; bus > 0; bus--) {
            carried[parent[bus]] = carried[parent[bus]].plus(carried[bus]);
        }
        return carried;
    }

    private void pickCables(Complex[] carriedMva) {
        for (int bus = 1; bus < parent.length; bus++) {
            double amperes = 1000 * carriedMva[bus].abs() / (Math.sqrt(3) * KV);
            int size = 0;
            while (size < CABLES.length - 1 && amperes > PLANNED_LOADING * CABLES[size].amperes()) {
                size++;
            }
            double km = random.nextDouble(0.3, 2.5);
            cable[bus] = CABLES[size];
            impedancePu[bus] = new Complex(cable[bus].rOhmsPerKm(), cable[bus].xOhmsPerKm()).times(km / BASE_OHMS);
        }
    }

    /** By the planner's rule: a line drops r p + x q. */
    private double worstDropPu(Complex[] carriedMva) {
        double[] drop = new double[parent.length];
        double worst = 0;
        for (int bus = 1; bus < parent.length; bus++) {
            drop[bus] = drop[parent[bus]]
                    + impedancePu[bus].times(carriedMva[bus].conjugate()).re() / BASE_MVA;
            worst = Math.max(worst, drop[bus]);
        }
        return worst;
    }

    private Network build(double lengthFactor) {
        Network.Builder network = Network.builder("radial" + parent.length, BASE_MVA)
                .add(Bus.of(id(0), KV))
                .add(Appliance.Source.of(id(0), SOURCE_PU));
        for (int bus = 1; bus < parent.length; bus++) {
            PiSection section = PiSection.of(impedancePu[bus].times(lengthFactor), Complex.ZERO);
            Rating rating = Rating.ofAmperes(cable[bus].amperes());
            network.add(Bus.of(id(bus), KV))
                    .add(new Branch.Line(id(bus), id(parent[bus]), id(bus), section, rating, true));
            if (!loadMva[bus].isZero()) {
                network.add(Appliance.Load.of(id(bus), loadMva[bus].re(), loadMva[bus].im()));
            }
        }
        return network.build();
    }

    private static String id(int bus) {
        return Integer.toString(bus + 1);
    }
}
