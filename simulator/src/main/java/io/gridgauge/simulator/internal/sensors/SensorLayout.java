package io.gridgauge.simulator.internal.sensors;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Places a feeder's sensors. */
final class SensorLayout {
    /** A power meter resolves no finer than its noise at this share of the mean bus's nameplate. */
    private static final double RANGE_FLOOR = 0.02;

    /** An angle's sigma is the noise times this, so 0.02° at 1%. */
    private static final double ANGLE_RANGE_DEG = 2;

    private final Network network;
    private final Sensors sensors;
    private final RandomGenerator random;
    private final double leastPowerSigmaPu;
    private final List<Sensor> placed = new ArrayList<>();

    private SensorLayout(Network network, Sensors sensors, RandomGenerator random) {
        this.network = network;
        this.sensors = sensors;
        this.random = random;
        this.leastPowerSigmaPu = sensors.noise() * RANGE_FLOOR * meanNameplatePu(network);
    }

    static List<Sensor> place(Network network, Sensors sensors, RandomGenerator random) {
        SensorLayout layout = new SensorLayout(network, sensors, random);
        layout.placeBusMeters();
        layout.choose(layout.shuffledBranches(), sensors.flows()).forEach(layout::addFlowMeter);
        layout.choose(layout.shuffledBranches(), sensors.currents()).forEach(layout::addAmmeter);
        layout.choose(layout.busesFromSources(), sensors.angles()).forEach(layout::addPhasorUnit);
        return List.copyOf(layout.placed);
    }

    private void placeBusMeters() {
        if (sensors.placement() == Sensors.Placement.FIXED) {
            choose(busesFromSources(), sensors.fraction()).forEach(bus -> addBusMeter(bus, 1));
        } else {
            IntStream.range(0, network.publishedBusCount()).forEach(bus -> addBusMeter(bus, sensors.fraction()));
        }
    }

    private void addBusMeter(int bus, double availability) {
        double base = network.baseMva();
        double least = leastPowerSigmaPu * base;
        add(at(bus, Quantity.VM_PU), bus, availability, 0, (buses, flows) -> buses.vm()[bus]);
        add(at(bus, Quantity.P_MW), bus, availability, least, (buses, flows) -> base * buses.p()[bus]);
        add(at(bus, Quantity.Q_MVAR), bus, availability, least, (buses, flows) -> base * buses.q()[bus]);
    }

    private void addFlowMeter(int branch) {
        int bus = network.fromBus(branch);
        double base = network.baseMva();
        double least = leastPowerSigmaPu * base;
        add(into(branch, Quantity.P_MW), bus, 1, least, (buses, flows) -> base * flows.pFrom(branch));
        add(into(branch, Quantity.Q_MVAR), bus, 1, least, (buses, flows) -> base * flows.qFrom(branch));
    }

    private void addAmmeter(int branch) {
        int bus = network.fromBus(branch);
        double base = network.baseAmperes(bus);
        if (Double.isNaN(base)) {
            throw new InputException("current sensors need nominal voltages, and bus "
                    + network.buses().get(bus).id() + " has none");
        }
        double least = leastPowerSigmaPu * base;
        add(into(branch, Quantity.I_A), bus, 1, least, (buses, flows) -> base * flows.iFrom(branch));
    }

    private void addPhasorUnit(int bus) {
        Sensor.Probe angle = (buses, flows) -> Math.IEEEremainder(Math.toDegrees(buses.va()[bus]), 360);
        placed.add(new Sensor(at(bus, Quantity.VA_DEG), bus, 1, 0, sensors.noise() * ANGLE_RANGE_DEG, angle));
    }

    private void add(Point.Located point, int bus, double availability, double leastSigma, Sensor.Probe probe) {
        placed.add(new Sensor(point, bus, availability, sensors.noise(), leastSigma, probe));
    }

    private Point.Located at(int bus, Quantity quantity) {
        return Point.atBus(network.buses().get(bus).id(), quantity);
    }

    private Point.Located into(int index, Quantity quantity) {
        var branch = network.branches().get(index);
        return Point.intoBranch(branch.from(), branch.id(), quantity);
    }

    /** The first candidates, rounded up so that any share above zero gets a sensor, in the network's order. */
    private IntStream choose(List<Integer> candidates, double share) {
        long count = (long) Math.ceil(share * candidates.size() - 1e-9);
        return candidates.stream().limit(count).mapToInt(Integer::intValue).sorted();
    }

    private List<Integer> busesFromSources() {
        List<Integer> buses = shuffled(IntStream.range(0, network.publishedBusCount()));
        buses.sort(Comparator.comparing(bus -> network.nameplate(bus).role() != Nameplate.Role.SOURCE));
        return buses;
    }

    private List<Integer> shuffledBranches() {
        return shuffled(IntStream.range(0, network.branches().size())
                .filter(branch -> network.branches().get(branch).closed())
                .filter(branch -> network.fromBus(branch) < network.publishedBusCount()));
    }

    private List<Integer> shuffled(IntStream indices) {
        List<Integer> list = indices.boxed().collect(Collectors.toCollection(ArrayList::new));
        Collections.shuffle(list, new Random(random.nextLong()));
        return list;
    }

    private static double meanNameplatePu(Network network) {
        return IntStream.range(0, network.publishedBusCount())
                .mapToObj(network::nameplate)
                .mapToDouble(plate -> plate.load().abs() + plate.generation().abs())
                .filter(size -> size > 0)
                .average()
                .orElse(1);
    }
}
