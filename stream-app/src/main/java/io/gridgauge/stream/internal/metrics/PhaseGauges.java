package io.gridgauge.stream.internal.metrics;

import io.micrometer.core.instrument.Tag;
import java.util.ArrayList;
import java.util.List;
import java.util.function.ToDoubleFunction;

/** A multi-phase feeder's further series: eleven, whatever its size. Only the figures are kept, not the estimate. */
final class PhaseGauges {
    private record Series(String name, String help, ToDoubleFunction<PhaseFigures> figure, List<Tag> labels) {}

    private static final List<Series> SERIES = series();

    private volatile double[] values;

    PhaseGauges(MeterGroup group, PhaseFigures first) {
        values = valuesOf(first);
        for (int i = 0; i < SERIES.size(); i++) {
            int index = i;
            Series series = SERIES.get(i);
            group.gauge(series.name, series.help, () -> values[index], series.labels.toArray(Tag[]::new));
        }
    }

    void show(PhaseFigures figures) {
        values = valuesOf(figures);
    }

    /** For a feeder that is registered again, perhaps as a balanced one. */
    void clear() {
        values = SERIES.stream().mapToDouble(series -> Double.NaN).toArray();
    }

    private static double[] valuesOf(PhaseFigures figures) {
        return SERIES.stream()
                .mapToDouble(series -> series.figure.applyAsDouble(figures))
                .toArray();
    }

    private static List<Series> series() {
        List<Series> series = new ArrayList<>();
        for (String phase : PhaseFigures.PHASES) {
            List<Tag> label = List.of(Tag.of("phase", phase));
            series.add(new Series(
                    "phase.voltage.min.pu",
                    "Lowest voltage of a phase to its neutral",
                    figures -> figures.lowestVoltagePu(List.of(phase)),
                    label));
            series.add(new Series(
                    "phase.voltage.max.pu",
                    "Highest voltage of a phase to its neutral",
                    figures -> figures.highestVoltagePu(List.of(phase)),
                    label));
            series.add(new Series(
                    "phase.supply.watts",
                    "Power that the sources supply on a phase",
                    figures -> figures.supplyMw(phase) * 1e6,
                    label));
        }
        series.add(new Series(
                "voltage.unbalance.max.ratio",
                "Highest negative-sequence over positive-sequence voltage",
                figures -> figures.highestUnbalancePercent() / 100,
                List.of()));
        series.add(new Series(
                "neutral.current.max.amperes",
                "Highest current in a neutral",
                PhaseFigures::highestNeutralAmperes,
                List.of()));
        return List.copyOf(series);
    }
}
