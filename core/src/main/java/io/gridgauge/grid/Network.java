package io.gridgauge.grid;

import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.NetworkAccess;
import io.gridgauge.grid.internal.model.Require;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * A network: immutable, and consistent once built. An index is a position in {@link #buses()}, {@link
 * #branches()} or {@link #disconnectors()}, which keep the order in which they were added, but for auxiliary buses,
 * which come last.
 *
 * <p>A {@link #multiPhase() multi-phase} network comes from a file. Its branches and appliances say what joins what, and
 * give ratings, tap positions and total powers; the detail by conductor is kept beside them.
 */
public final class Network {
    public static final int MAX_BUSES = 50_000;

    /** The most that a network has of each: branches, disconnectors, appliances and rows of tap tables. */
    public static final int MAX_ELEMENTS = 100_000;

    static {
        NetworkAccess.install(new Access());
    }

    private final String name;
    private final double baseMva;
    private final List<Bus> buses;
    private final List<Branch> branches;
    private final List<Disconnector> disconnectors;
    private final List<Appliance> appliances;
    private final Map<String, Integer> busIndex = new HashMap<>();
    private final Map<String, Integer> branchIndex = new HashMap<>();
    private final Map<String, Integer> disconnectorIndex = new HashMap<>();
    private final int[] fromBus;
    private final int[] toBus;
    private final Nameplate[] nameplates;
    private final int publishedBusCount;

    private final Map<String, String> busNames;
    private final Map<String, Position> positions;
    private final Map<Integer, ShuntBank> banks;
    private final Equipment equipment;
    private final Map<Class<?>, Object> derived = new ConcurrentHashMap<>();

    /** Where a bus is drawn, in the file's own coordinates: x grows to the east and y to the north. */
    public record Position(double x, double y) {
        public Position {
            Require.finite("a coordinate", new Complex(x, y));
        }
    }

    private Network(Builder builder, Equipment equipment) {
        this.equipment = equipment;
        busNames = Map.copyOf(builder.busNames);
        positions = Map.copyOf(builder.positions);
        banks = Map.copyOf(builder.banks);
        name = builder.name;
        baseMva = builder.baseMva;
        buses = builder.buses.stream()
                .sorted(Comparator.comparing(Bus::auxiliary))
                .toList();
        branches = List.copyOf(builder.branches);
        disconnectors = List.copyOf(builder.disconnectors);
        appliances = List.copyOf(builder.appliances);
        buses.forEach(bus -> busIndex.put(bus.id(), busIndex.size()));
        branches.forEach(branch -> branchIndex.put(branch.id(), branchIndex.size()));
        disconnectors.forEach(each -> disconnectorIndex.put(each.id(), disconnectorIndex.size()));
        fromBus = branches.stream().mapToInt(branch -> busIndex(branch.from())).toArray();
        toBus = branches.stream().mapToInt(branch -> busIndex(branch.to())).toArray();
        publishedBusCount = (int) buses.stream().filter(bus -> !bus.auxiliary()).count();
        nameplates = new Nameplate[buses.size()];
        Arrays.fill(nameplates, Nameplate.EMPTY);
        for (Appliance appliance : appliances) {
            int bus = busIndex(appliance.bus());
            nameplates[bus] = nameplates[bus].plus(appliance, baseMva);
        }
    }

    /** Starts a network whose per-unit figures refer to {@code baseMva}. */
    public static Builder builder(String name, double baseMva) {
        return new Builder(name, baseMva);
    }

    public String name() {
        return name;
    }

    public double baseMva() {
        return baseMva;
    }

    /** Whether the network is modelled conductor by conductor, rather than as balanced. */
    public boolean multiPhase() {
        return !equipment.sources().isEmpty();
    }

    /** What people call a bus: the name that its file gives, or else its id. Names need not be unique. */
    public String busName(int bus) {
        String id = buses.get(bus).id();
        return busNames.getOrDefault(id, id);
    }

    /** Where a bus is, if its file says. */
    public @Nullable Position position(int bus) {
        return positions.get(buses.get(bus).id());
    }

    /** The bank that the shunt at this index of {@link #appliances()} stands for, if it was added as one. */
    public @Nullable ShuntBank bank(int appliance) {
        return banks.get(appliance);
    }

    public List<Bus> buses() {
        return buses;
    }

    /** How many buses come before the auxiliary ones. */
    public int publishedBusCount() {
        return publishedBusCount;
    }

    public List<Branch> branches() {
        return branches;
    }

    public List<Disconnector> disconnectors() {
        return disconnectors;
    }

    public List<Appliance> appliances() {
        return appliances;
    }

    /** The index of a bus, or -1 if there is none of that id. */
    public int busIndex(String id) {
        return busIndex.getOrDefault(id, -1);
    }

    /** The index of a branch, or -1 if there is none of that id. */
    public int branchIndex(String id) {
        return branchIndex.getOrDefault(id, -1);
    }

    /** The index of a disconnector, or -1 if there is none of that id. */
    public int disconnectorIndex(String id) {
        return disconnectorIndex.getOrDefault(id, -1);
    }

    /** The index of the bus at a branch's from end. */
    public int fromBus(int branch) {
        return fromBus[branch];
    }

    /** The index of the bus at a branch's to end. */
    public int toBus(int branch) {
        return toBus[branch];
    }

    public Nameplate nameplate(int bus) {
        return nameplates[bus];
    }

    /** The amperes in one per unit of current at a bus; NaN if its nominal voltage is unknown. */
    public double baseAmperes(int bus) {
        double kv = buses.get(bus).nominalKv();
        return kv == 0 ? Double.NaN : 1000 * baseMva * (multiPhase() ? 3 : 1) / (Math.sqrt(3) * kv);
    }

    @Override
    public boolean equals(@Nullable Object other) {
        return other == this
                || (other instanceof Network that
                        && name.equals(that.name)
                        && baseMva == that.baseMva
                        && buses.equals(that.buses)
                        && branches.equals(that.branches)
                        && disconnectors.equals(that.disconnectors)
                        && appliances.equals(that.appliances)
                        && banks.equals(that.banks)
                        && busNames.equals(that.busNames)
                        && positions.equals(that.positions)
                        && equipment.equals(that.equipment));
    }

    @Override
    public int hashCode() {
        return Objects.hash(name, buses.size(), branches.size());
    }

    @Override
    public String toString() {
        return name + " (" + publishedBusCount + " buses, " + branches.size() + " branches)";
    }

    private static final class Access extends NetworkAccess {
        @Override
        public Equipment equipment(Network network) {
            return network.equipment;
        }

        @Override
        public Network build(Builder summary, Equipment equipment) {
            return summary.build(equipment);
        }

        @Override
        public <T> T derived(Network network, Class<T> type, Function<Network, T> derive) {
            // Not computeIfAbsent: one derived value is made from others.
            if (!network.derived.containsKey(type)) {
                network.derived.putIfAbsent(type, derive.apply(network));
            }
            return type.cast(Objects.requireNonNull(network.derived.get(type)));
        }
    }

    /**
     * Collects a network's elements. Each is checked as it is added, with an {@link InputException} if it does not fit,
     * so what an element refers to must be added before it.
     */
    public static final class Builder {
        private final String name;
        private final double baseMva;
        private final List<Bus> buses = new ArrayList<>();
        private final List<Branch> branches = new ArrayList<>();
        private final List<Disconnector> disconnectors = new ArrayList<>();
        private final List<Appliance> appliances = new ArrayList<>();
        private final Map<String, Bus> busById = new HashMap<>();
        private final Map<String, Object> switchableById = new HashMap<>();
        private final Map<String, String> busNames = new HashMap<>();
        private final Map<String, Position> positions = new HashMap<>();
        private final Map<Integer, ShuntBank> banks = new HashMap<>();
        private int tapRows;

        private Builder(String name, double baseMva) {
            Require.id(name);
            Require.within("the base power in MVA", baseMva, 1e-6, 1e6);
            this.name = name;
            this.baseMva = baseMva;
        }

        public double baseMva() {
            return baseMva;
        }

        /** A bus that was added earlier. */
        public Bus bus(String id) {
            Bus bus = busById.get(id);
            if (bus == null) {
                throw new InputException("there is no bus " + id);
            }
            return bus;
        }

        /** A branch that was added earlier. */
        public Branch branch(String id) {
            if (switchableById.get(id) instanceof Branch branch) {
                return branch;
            }
            throw new InputException("there is no branch " + id);
        }

        public Builder add(Bus bus) {
            Require.that(buses.size() < MAX_BUSES, "a network has at most " + MAX_BUSES + " buses");
            Require.that(busById.putIfAbsent(bus.id(), bus) == null, "there is already a bus " + bus.id());
            buses.add(bus);
            return this;
        }

        public Builder add(Branch branch) {
            Require.that(!bus(branch.from()).equals(bus(branch.to())), "both ends are at bus " + branch.from());
            requireVoltageFor(branch.rating().fromAmperes(), branch.from());
            requireVoltageFor(branch.rating().toAmperes(), branch.to());
            Require.that(branches.size() < MAX_ELEMENTS, "a network has at most " + MAX_ELEMENTS + " branches");
            if (branch instanceof Branch.Transformer transformer && transformer.tapChanger() != null) {
                tapRows += transformer.tapChanger().table().size();
                Require.that(tapRows <= MAX_ELEMENTS, "a network has at most " + MAX_ELEMENTS + " rows of tap tables");
            }
            claim(branch.id(), branch);
            branches.add(branch);
            return this;
        }

        public Builder add(Disconnector disconnector) {
            branch(disconnector.branch());
            Require.that(
                    disconnectors.size() < MAX_ELEMENTS, "a network has at most " + MAX_ELEMENTS + " disconnectors");
            claim(disconnector.id(), disconnector);
            disconnectors.add(disconnector);
            return this;
        }

        public Builder add(Appliance appliance) {
            Require.that(!bus(appliance.bus()).auxiliary(), "nothing can be connected to an auxiliary bus");
            Require.that(appliances.size() < MAX_ELEMENTS, "a network has at most " + MAX_ELEMENTS + " appliances");
            appliances.add(appliance);
            return this;
        }

        /** Adds a shunt that can be switched in steps. Its id is in the same set as those of the branches. */
        public Builder add(ShuntBank bank) {
            claim(bank.id(), bank);
            add(bank.shunt(bank.stepsOn()));
            banks.put(appliances.size() - 1, bank);
            return this;
        }

        /** Gives a bus a name to show in place of its id. */
        public Builder name(String bus, String displayName) {
            Require.id(displayName);
            if (!displayName.equals(bus(bus).id())) {
                busNames.put(bus, displayName);
            }
            return this;
        }

        public Builder position(String bus, Position position) {
            positions.put(bus(bus).id(), position);
            return this;
        }

        /** The network, which must have a source at a bus in service. */
        public Network build() {
            return build(Equipment.NONE);
        }

        private Network build(Equipment equipment) {
            Require.that(
                    appliances.stream()
                            .anyMatch(each -> each instanceof Appliance.Source
                                    && bus(each.bus()).inService()),
                    "the network has no source (slack bus) in service");
            return new Network(this, equipment);
        }

        private void requireVoltageFor(double ratedAmperes, String bus) {
            if (ratedAmperes > 0 && bus(bus).nominalKv() == 0) {
                throw new InputException("bus " + bus + " needs a nominal voltage for a rating in amperes");
            }
        }

        private void claim(String id, Object element) {
            Require.that(switchableById.putIfAbsent(id, element) == null, "there is already a branch or switch " + id);
        }
    }
}
