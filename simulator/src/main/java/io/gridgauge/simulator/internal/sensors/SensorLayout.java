package io.gridgauge.simulator.internal.sensors;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Places a feeder's sensors. */
final class SensorLayout {
    /** A power meter resolves no finer than its noise at this share of the mean customer's nameplate. */
    private static final double RANGE_FLOOR = 0.02;

    /** A voltmeter resolves no finer than its noise at this voltage, which matters only on a dead bus. */
    private static final double VOLTAGE_FLOOR_PU = 0.3;

    private static final List<Quantity> POWERS = List.of(Quantity.P_MW, Quantity.Q_MVAR);
    /** An angle's sigma is the noise times this, so 0.02° at 1%. */
    private static final double ANGLE_RANGE_DEG = 2;

    private final Network network;
    private final Sensors sensors;
    private final RandomGenerator random;
    private final double leastPowerSigmaPu;
    private final List<SimulatedSensor> placed = new ArrayList<>();
    private double owedTotals;

    private SensorLayout(Network network, Sensors sensors, RandomGenerator random) {
        this.network = network;
        this.sensors = sensors;
        this.random = random;
        this.leastPowerSigmaPu = sensors.noise() * RANGE_FLOOR * meanNameplatePu(network);
    }

    /** The smart meters are placed by {@code loggerRandom}, so that they move no other sensor. */
    static List<SimulatedSensor> place(
            Network network, Sensors sensors, RandomGenerator random, RandomGenerator loggerRandom) {
        SensorLayout layout = new SensorLayout(network, sensors, random);
        layout.placeBusMeters(loggerRandom);
        choose(layout.shuffledBranches(), sensors.flows()).forEach(layout::addFlowMeter);
        choose(layout.shuffledBranches(), sensors.currents()).forEach(layout::addAmmeter);
        choose(layout.busesFromSources(), sensors.angles()).forEach(layout::addPhasorUnit);
        return List.copyOf(layout.placed);
    }

    private void placeBusMeters(RandomGenerator loggerRandom) {
        double[] availability = new double[network.publishedBusCount()];
        if (sensors.placement() == Sensors.Placement.FIXED) {
            choose(busesFromSources(), sensors.fraction()).forEach(bus -> availability[bus] = 1);
        } else {
            Arrays.fill(availability, sensors.fraction());
        }
        IntStream loaded = IntStream.range(0, availability.length)
                .filter(bus -> network.nameplate(bus).connected());
        Set<Integer> logged = choose(shuffled(loaded, loggerRandom), sensors.smartMeters())
                .boxed()
                .collect(Collectors.toSet());
        for (int bus = 0; bus < availability.length; bus++) {
            if (availability[bus] > 0 || logged.contains(bus)) {
                addBusMeter(bus, availability[bus], logged.contains(bus));
            }
        }
    }

    private void addBusMeter(int bus, double availability, boolean logged) {
        double noise = sensors.voltageNoise();
        double least = leastPowerSigmaPu * network.baseMva();
        for (Phase phase : orTotals(MeteredPhases.atBus(network, bus))) {
            placed.add(new SimulatedSensor(
                    new MeterPoint(at(bus, Quantity.VM_PU), phase),
                    bus,
                    availability,
                    logged,
                    noise,
                    noise * VOLTAGE_FLOOR_PU));
            for (Quantity power : POWERS) {
                placed.add(new SimulatedSensor(
                        new MeterPoint(at(bus, power), phase), bus, availability, logged, sensors.noise(), least));
            }
        }
    }

    private void addFlowMeter(int branch) {
        addAtFromEnd(branch, POWERS, network.baseMva());
    }

    private void addAmmeter(int branch) {
        int bus = network.fromBus(branch);
        double base = network.baseAmperes(bus);
        if (Double.isNaN(base)) {
            throw new InputException("current sensors need nominal voltages, and bus "
                    + network.buses().get(bus).id() + " has none");
        }
        addAtFromEnd(branch, List.of(Quantity.I_A), base);
    }

    private void addPhasorUnit(int bus) {
        for (Phase phase : MeteredPhases.ofBus(network, bus)) {
            MeterPoint angle = new MeterPoint(at(bus, Quantity.VA_DEG), phase);
            placed.add(new SimulatedSensor(angle, bus, 1, false, 0, sensors.noise() * ANGLE_RANGE_DEG));
        }
    }

    private void addAtFromEnd(int branch, List<Quantity> quantities, double base) {
        for (Phase phase : orTotals(MeteredPhases.atFromEnd(network, branch))) {
            for (Quantity quantity : quantities) {
                MeterPoint place = new MeterPoint(into(branch, quantity), phase);
                placed.add(new SimulatedSensor(
                        place, network.fromBus(branch), 1, false, sensors.noise(), leastPowerSigmaPu * base));
            }
        }
    }

    /** Of the meters that have several phases, every so many gives totals instead. */
    private List<Phase> orTotals(List<Phase> phases) {
        owedTotals += phases.size() > 1 ? sensors.totals() : 0;
        if (owedTotals < 1) {
            return phases;
        }
        owedTotals--;
        return List.of(Phase.ALL);
    }

    private Point.Located at(int bus, Quantity quantity) {
        return Point.atBus(network.buses().get(bus).id(), quantity);
    }

    private Point.Located into(int index, Quantity quantity) {
        var branch = network.branches().get(index);
        return Point.intoBranch(branch.from(), branch.id(), quantity);
    }

    /** The first candidates, rounded up so that any share above zero gets a sensor, in the network's order. */
    private static IntStream choose(List<Integer> candidates, double share) {
        long count = (long) Math.ceil(share * candidates.size() - 1e-9);
        return candidates.stream().limit(count).mapToInt(Integer::intValue).sorted();
    }

    private List<Integer> busesFromSources() {
        List<Integer> buses = shuffled(IntStream.range(0, network.publishedBusCount()), random);
        buses.sort(Comparator.comparing(bus -> network.nameplate(bus).role() != Nameplate.Role.SOURCE));
        return buses;
    }

    private List<Integer> shuffledBranches() {
        return shuffled(
                IntStream.range(0, network.branches().size())
                        .filter(branch -> network.branches().get(branch).closed())
                        .filter(branch -> network.fromBus(branch) < network.publishedBusCount()),
                random);
    }

    private static List<Integer> shuffled(IntStream indices, RandomGenerator random) {
        List<Integer> list = indices.boxed().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(list, new Random(random.nextLong()));
        return list;
    }

    private static double meanNameplatePu(Network network) {
        return IntStream.range(0, Connections.of(network).first(network.publishedBusCount()))
                .mapToObj(Connections.of(network)::nameplate)
                .mapToDouble(plate -> plate.load().abs() + plate.generation().abs())
                .filter(size -> size > 0)
                .average()
                .orElse(1);
    }
}
