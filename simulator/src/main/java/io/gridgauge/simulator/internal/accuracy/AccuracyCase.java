package io.gridgauge.simulator.internal.accuracy;

import io.gridgauge.grid.InputException;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.errors.Event;
import io.gridgauge.simulator.internal.errors.SteadyErrors;
import io.gridgauge.simulator.internal.loads.Loads;
import io.gridgauge.simulator.internal.sensors.Sensors;
import java.util.List;
import java.util.stream.Collectors;

/**
 * A named situation in which the estimator is scored. Events start in the first step that is scored.
 *
 * @param network a name that {@link RadialFeeders#generateOrRead} takes
 * @param errors as {@link SteadyErrors#parse} reads them
 * @param event the kind of unreported event, or {@code none}
 * @param learningDays days that pass before the scoring starts
 */
public record AccuracyCase(
        String name, String network, Loads loads, Sensors sensors, String errors, String event, int learningDays) {
    public static final int STEPS_PER_DAY = 96;

    /** What a well-instrumented feeder has: meters at the head, at three buses in ten, and on a tenth of the lines. */
    private static final Sensors LIVE = Sensors.atFixedBuses(0.3).withFlows(0.1).withVoltageNoise(0.003);

    private static final Sensors LATE = LIVE.withSmartMeters(1);
    private static final Sensors RANDOM = Sensors.atRandom(0.3).withVoltageNoise(0.003);
    private static final String BUS_33 = "case33bw";
    private static final String TOWN = "town";
    private static final String THREE_PHASE = "riverside";

    public static final List<AccuracyCase> ALL = List.of(
            steady("right", BUS_33, LIVE, "none"),
            steady("right-random", BUS_33, RANDOM, "none"),
            steady("right-late", BUS_33, LATE, "none"),
            steady("right-town", TOWN, LIVE, "none"),
            steady("impedance", BUS_33, LIVE, "impedance"),
            steady("lengths", BUS_33, LIVE, "impedance,lengths"),
            steady("lengths-random", BUS_33, RANDOM, "impedance,lengths"),
            steady("lengths-late", BUS_33, LATE, "impedance,lengths"),
            steady("ratios", TOWN, RANDOM, "ratios"),
            steady("ratios-late", TOWN, LATE, "ratios"),
            steady("magnetising", TOWN, LATE, "magnetising"),
            steady("wiring", BUS_33, LIVE, "wiring"),
            steady("wiring-late", BUS_33, LATE, "wiring"),
            steady("wiring-many", BUS_33, LATE, "wiring=5"),
            steady("missing-load", BUS_33, RANDOM, "missing_load"),
            steady("offsets", BUS_33, LIVE, "offsets"),
            steady("samples", BUS_33, LIVE.withSamples(10), "offsets"),
            steady("biased-meter", BUS_33, LIVE, "offsets,biased_meter"),
            new AccuracyCase("weekends", BUS_33, Loads.WEEKLY, LATE, "none", "none", 19),
            event("exchange", BUS_33),
            event("capacitor", TOWN),
            event("regulator", TOWN),
            event("fuse", BUS_33),
            event("status", BUS_33),
            event("island", TOWN),
            steady("everything", TOWN, LATE, "impedance,lengths,ratios,magnetising,missing_load,offsets,biased_meter"),
            steady("phases", THREE_PHASE, LIVE, "none"),
            steady("phases-random", THREE_PHASE, RANDOM, "none"),
            steady("phases-totals", THREE_PHASE, LIVE.withTotals(0.5), "none"),
            steady("phases-late", THREE_PHASE, LATE, "none"),
            steady("phases-lengths", THREE_PHASE, LATE, "impedance,lengths"),
            steady("wrong-phase", THREE_PHASE, LATE, "wrong_phase"),
            new AccuracyCase("phases-exchange", THREE_PHASE, Loads.HOMES, LIVE, "none", "exchange", 3));

    private static AccuracyCase steady(String name, String network, Sensors sensors, String errors) {
        return new AccuracyCase(name, network, Loads.HOMES, sensors, errors, "none", 3);
    }

    private static AccuracyCase event(String kind, String network) {
        return new AccuracyCase(kind, network, Loads.HOMES, LIVE, "none", kind, 3);
    }

    /** The case of this name, or every case for {@code all}. */
    public static List<AccuracyCase> named(String name) {
        List<AccuracyCase> found = ALL.stream()
                .filter(each -> name.equals("all") || each.name().equals(name))
                .toList();
        if (found.isEmpty()) {
            throw new InputException("unknown case '" + name + "'; use all, or any of "
                    + ALL.stream().map(AccuracyCase::name).collect(Collectors.joining(", ")));
        }
        return found;
    }

    public AccuracyCase withNetwork(String other) {
        return new AccuracyCase(name, other, loads, sensors, errors, event, learningDays);
    }

    public AccuracyCase withLoads(Loads other) {
        return new AccuracyCase(name, network, other, sensors, errors, event, learningDays);
    }

    public int learningSteps() {
        return learningDays * STEPS_PER_DAY;
    }

    public Scenario scenario(long seed) {
        return Scenario.of(RadialFeeders.generateOrRead(network, seed))
                .withLoads(loads)
                .withSensors(sensors)
                .withErrors(SteadyErrors.parse(errors))
                .withEvents(Event.parse(event.equals("none") ? event : event + "@" + learningSteps()))
                .withSeed(seed);
    }
}
