package io.gridgauge.simulator.internal.loads;

import io.gridgauge.grid.InputException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Comparator;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.function.ToDoubleFunction;
import java.util.random.RandomGenerator;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Loads from recorded profiles. A column named {@code bus:ID} is that bus's net consumption in kW. The other columns
 * are shapes: they are dealt out to the remaining loads, several each if there are enough, and each load's sum is
 * scaled to peak at its nameplate. Reactive power keeps the nameplate's ratio to active power.
 */
final class ProfileLoads implements Loads {
    private static final String BUS_PREFIX = "bus:";
    private static final int MOST_SHAPES_PER_LOAD = 16;

    private final Profiles profiles;
    private final Map<String, Integer> columnOfBus = new LinkedHashMap<>();
    private final List<Integer> shapes = new ArrayList<>();

    /** A bus's consumption: the sum of some columns, scaled. */
    private static final class Blend {
        private final int[] columns;
        private final double mwPerUnit;
        private final double mvarPerUnit;

        Blend(int[] columns, double mwPerUnit, double mvarPerUnit) {
            this.columns = columns;
            this.mwPerUnit = mwPerUnit;
            this.mvarPerUnit = mvarPerUnit;
        }
    }

    ProfileLoads(Profiles profiles) {
        this.profiles = profiles;
        for (int column = 0; column < profiles.names().size(); column++) {
            String name = profiles.names().get(column);
            if (!name.toLowerCase(Locale.ROOT).startsWith(BUS_PREFIX)) {
                shapes.add(column);
            } else if (columnOfBus.put(name.substring(BUS_PREFIX.length()).strip(), column) != null) {
                throw new InputException("the profiles have two columns named '" + name + "'");
            }
        }
        // The deal then does not depend on the order of the columns.
        shapes.sort(Comparator.comparing(profiles.names()::get, String.CASE_INSENSITIVE_ORDER));
    }

    @Override
    public Run start(List<Site> sites, Duration step, RandomGenerator random) {
        Map<Integer, Blend> blends = deal(sites, random);
        OrnsteinUhlenbeck sourceVoltage = OrnsteinUhlenbeck.ofSourceVoltage(step, random);
        Sky sky = new Sky(step, random);
        Dispatch dispatch = new Dispatch(sites);
        return time -> {
            Demand demand = new Demand(sites.size(), 1 + sourceVoltage.next());
            float[] row = profiles.at(time);
            double sunshine = sky.next(time);
            double consumptionMw = 0;
            for (int bus = 0; bus < sites.size(); bus++) {
                Site site = sites.get(bus);
                consumptionMw += consume(demand, bus, site, blends.get(bus), row);
                if (!site.dispatched() && !columnOfBus.containsKey(site.busId())) {
                    demand.produce(bus, sunshine * site.generationMw(), sunshine * site.generationMvar());
                }
            }
            dispatch.follow(consumptionMw, demand);
            return demand;
        };
    }

    /** A load that has no column stays at its nameplate. */
    private static double consume(Demand demand, int bus, Site site, @Nullable Blend blend, float[] row) {
        if (blend == null) {
            demand.consume(bus, site.loadMw(), site.loadMvar());
            return site.loadMw();
        }
        double units = Profiles.sum(row, blend.columns);
        demand.consume(bus, units * blend.mwPerUnit, units * blend.mvarPerUnit);
        return units * blend.mwPerUnit;
    }

    private Map<Integer, Blend> deal(List<Site> sites, RandomGenerator random) {
        requireKnownBuses(sites);
        List<Integer> deck = new ArrayList<>(shapes);
        Collections.shuffle(deck, new Random(random.nextLong()));
        long loads = sites.stream().filter(Site::hasLoad).count();
        int hand = (int) Math.max(1, Math.min(MOST_SHAPES_PER_LOAD, deck.size() / Math.max(1, loads)));

        Map<Integer, Blend> blends = new HashMap<>();
        Map<String, List<Site>> sitesByBus = sites.stream().collect(Collectors.groupingBy(Site::busId));
        int dealt = 0;
        for (int bus = 0; bus < sites.size(); bus++) {
            Site site = sites.get(bus);
            Integer own = columnOfBus.get(site.busId());
            if (own != null) {
                double ratio = site.loadMw() == 0 ? 0 : site.loadMvar() / site.loadMw();
                double mwPerKw = 1e-3 * shareOfBus(site, sitesByBus.getOrDefault(site.busId(), List.of()));
                blends.put(bus, new Blend(new int[] {own}, mwPerKw, mwPerKw * ratio));
            } else if (site.hasLoad() && !deck.isEmpty()) {
                int[] columns = IntStream.range(dealt, dealt + hand)
                        .map(i -> deck.get(i % deck.size()))
                        .toArray();
                dealt += hand;
                double peak = Math.max(Float.MIN_VALUE, profiles.peakOf(columns));
                blends.put(bus, new Blend(columns, site.loadMw() / peak, site.loadMvar() / peak));
            }
        }
        return blends;
    }

    /** The phases of a bus share its column by their nameplates. */
    private static double shareOfBus(Site site, List<Site> atBus) {
        ToDoubleFunction<Site> size = each -> Math.abs(each.loadMw()) + Math.abs(each.generationMw());
        double total = atBus.stream().mapToDouble(size).sum();
        return total > 0 ? size.applyAsDouble(site) / total : 1.0 / atBus.size();
    }

    private void requireKnownBuses(List<Site> sites) {
        Set<String> connected =
                sites.stream().filter(Site::connected).map(Site::busId).collect(Collectors.toSet());
        for (String bus : columnOfBus.keySet()) {
            if (!connected.contains(bus)) {
                throw new InputException("the profiles have a column '" + BUS_PREFIX + bus
                        + "', but the network has no bus " + bus + " with a nameplate");
            }
        }
    }
}
