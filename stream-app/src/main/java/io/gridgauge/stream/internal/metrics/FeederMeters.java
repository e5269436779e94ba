package io.gridgauge.stream.internal.metrics;

import static io.gridgauge.stream.internal.metrics.MeterGroup.label;

import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Violation;
import io.gridgauge.estimation.Warning;
import io.micrometer.core.instrument.Clock;
import io.micrometer.core.instrument.Counter;
import io.micrometer.core.instrument.MeterRegistry;
import io.micrometer.core.instrument.Tag;
import java.time.Duration;
import java.time.Instant;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.ToDoubleFunction;
import org.jspecify.annotations.Nullable;

/** One feeder's meters. A gauge reads the newest estimate when it is scraped, and is NaN before the first. */
final class FeederMeters {
    private static final double WATTS_PER_MW = 1e6;

    private final MeterGroup group;
    private final Clock clock;
    private final @Nullable BusGauges buses;
    private final Counter used;
    private final Counter duplicates;
    private final Counter oracleCalls;
    private final Counter warmStarts;
    private final Counter solveSeconds;
    private final Map<SolverReport.Status, Counter> estimates;
    private final Map<Suspect.Cause, Counter> suspects;

    private volatile @Nullable Estimate newest;
    private volatile long newestAtNanos;
    private volatile @Nullable Instant dataUntil;
    private volatile List<Finding> findings = List.of();
    private volatile Feeder feeder;
    private volatile NormalSupply supply;
    private @Nullable PhaseGauges phases;

    FeederMeters(MeterRegistry registry, Feeder feeder, boolean perBus) {
        this.feeder = feeder;
        supply = new NormalSupply(feeder.network());
        group = new MeterGroup(registry, feeder.id());
        clock = registry.config().clock();
        newestAtNanos = clock.monotonicTime();
        buses = perBus ? new BusGauges(group) : null;
        used = group.counter("readings.used", "Readings that entered a step");
        duplicates = group.counter("readings.duplicate", "Readings dropped as repeats");
        oracleCalls = group.counter("solver.oracle.calls", "Calls of the linear oracle");
        warmStarts = group.counter("solver.warm.starts", "Steps solved from the step before");
        solveSeconds = group.counter("solver.time.seconds", "Time spent solving");
        estimates = counters("estimates", "Steps estimated", "status", SolverReport.Status.class);
        suspects = counters("readings.suspect", "Readings that the method distrusted", "reason", Suspect.Cause.class);
        addGridGauges();
        addDataGauges();
        addSolverGauges();
    }

    MeterGroup group() {
        return group;
    }

    synchronized void register(Feeder registered) {
        if (!registered.network().equals(feeder.network())) {
            supply = new NormalSupply(registered.network());
            if (phases != null) {
                phases.clear();
            }
        }
        feeder = registered;
    }

    void findings(List<Finding> open) {
        findings = List.copyOf(open);
    }

    synchronized void phases(PhaseEstimate estimate) {
        PhaseFigures figures = new PhaseFigures(estimate, feeder.network());
        if (phases == null) {
            phases = new PhaseGauges(group, figures);
        } else {
            phases.show(figures);
        }
    }

    void used() {
        used.increment();
    }

    void duplicate() {
        duplicates.increment();
    }

    void estimated(Estimate estimate, Duration solveTime) {
        newest = estimate;
        newestAtNanos = clock.monotonicTime();
        if (Figures.hasReadings(estimate)) {
            dataUntil = estimate.time().plus(feeder.settings().step());
        }
        SolverReport solver = estimate.solver();
        increment(estimates, solver.status());
        estimate.suspects().forEach(suspect -> increment(suspects, suspect.cause()));
        oracleCalls.increment(solver.oracleCalls());
        warmStarts.increment(solver.warm() ? 1 : 0);
        solveSeconds.increment(solveTime.toNanos() / 1e9);
        if (buses != null) {
            buses.show(estimate.buses());
        }
    }

    void remove() {
        group.remove();
        if (buses != null) {
            buses.remove();
        }
    }

    private void addGridGauges() {
        gauge("voltage.min.pu", "Lowest voltage of any live bus", Figures::lowestVoltagePu);
        gauge("voltage.max.pu", "Highest voltage of any live bus", Figures::highestVoltagePu);
        gauge("voltage.sigma.max.pu", "Largest standard deviation of a voltage", Figures::widestVoltageSigmaPu);
        gauge("loading.max.ratio", "Highest current over rating", e -> Figures.highestLoadingPercent(e) / 100);
        gauge("load.watts", "Power drawn by the buses that consume", e -> Figures.loadMw(e) * WATTS_PER_MW);
        gauge("losses.watts", "Active losses of all branches", e -> e.lossMw() * WATTS_PER_MW);
        gauge(
                "outage.buses",
                "Buses without supply that normally have it",
                e -> supply.outage(e).buses().size());
        for (Finding.Kind kind : Finding.Kind.values()) {
            group.gauge(
                    "findings",
                    "Open findings about the network file and the meters",
                    () -> findings.stream().filter(open -> open.kind() == kind).count(),
                    label("kind", kind));
        }
        for (Violation.Kind kind : Violation.Kind.values()) {
            gauge(
                    "violations",
                    "Limits that are more likely exceeded than not",
                    e -> Figures.likelyViolations(e)
                            .filter(violation -> violation.kind() == kind)
                            .count(),
                    label("kind", kind));
        }
        for (Basis basis : Basis.values()) {
            gauge(
                    "buses",
                    "Buses by what their estimate rests on",
                    e -> Figures.buses(e, basis),
                    label("basis", basis));
        }
    }

    private void addDataGauges() {
        gauge("data.available.ratio", "Share of the buses' quantities read in the step", Estimate::dataAvailable);
        gauge(
                "estimate.timestamp.seconds",
                "Start of the newest step",
                e -> e.time().getEpochSecond());
        group.gauge(
                "step.seconds",
                "Length of a step",
                () -> feeder.settings().step().toSeconds());
        group.gauge(
                "grace.seconds",
                "How long a step waits for readings after its end",
                () -> feeder.settings().grace().toSeconds());
        group.gauge(
                "data.age.seconds",
                "Wall time since the end of the newest step that had readings",
                this::dataAgeSeconds);
        group.gauge(
                "estimate.age.seconds",
                "Wall time since the newest estimate, or since this instance took up the feeder",
                () -> (clock.monotonicTime() - newestAtNanos) / 1e9);
        for (Warning.Kind kind : Warning.Kind.values()) {
            gauge(
                    "warnings",
                    "Warnings about the feeder as a whole",
                    e -> e.warnings().stream().filter(w -> w.kind() == kind).count(),
                    label("kind", kind));
        }
    }

    private void addSolverGauges() {
        gauge("solver.atoms", "Size of the active set", e -> e.solver().atoms());
        gauge(
                "solver.gap",
                "How far the objective may lie above its minimum",
                e -> e.solver().gap());
        gauge(
                "solver.alpha",
                "Weight of the readings against the physics",
                e -> e.solver().alpha());
        gauge("solver.chi.square.ratio", "Chi-square over its degrees of freedom", FeederMeters::chiSquareRatio);
    }

    private double dataAgeSeconds() {
        Instant until = dataUntil;
        return until == null ? Double.NaN : (clock.wallTime() - until.toEpochMilli()) / 1e3;
    }

    private static double chiSquareRatio(Estimate estimate) {
        SolverReport solver = estimate.solver();
        return solver.degreesOfFreedom() > 0 ? solver.chiSquare() / solver.degreesOfFreedom() : Double.NaN;
    }

    private void gauge(String name, String help, ToDoubleFunction<Estimate> figure, Tag... labels) {
        group.gauge(
                name,
                help,
                () -> {
                    Estimate estimate = newest;
                    return estimate == null ? Double.NaN : figure.applyAsDouble(estimate);
                },
                labels);
    }

    /** All start at zero, because Prometheus cannot see the rise of a counter that first appears at one. */
    private <E extends Enum<E>> Map<E, Counter> counters(String name, String help, String labelName, Class<E> type) {
        Map<E, Counter> counters = new EnumMap<>(type);
        for (E value : type.getEnumConstants()) {
            counters.put(value, group.counter(name, help, label(labelName, value)));
        }
        return counters;
    }

    private static <E> void increment(Map<E, Counter> counters, E key) {
        Objects.requireNonNull(counters.get(key)).increment();
    }
}
