package io.gridgauge.simulator.internal.experiments;

import java.math.BigDecimal;
import java.math.MathContext;
import java.util.ArrayList;
import java.util.DoubleSummaryStatistics;
import java.util.List;
import java.util.stream.DoubleStream;

/** A chart's scale, from its first round tick to its last. */
record Axis(boolean logarithmic, List<Double> ticks) {
    private static final int MOST_TICKS = 7;
    private static final double[] ROUND = {1, 2, 5};

    /** From zero. */
    static Axis linear(DoubleStream values) {
        double highest = values.filter(value -> value > 0).max().orElse(1);
        double step = roundNumbers(highest / (MOST_TICKS - 1), highest, ROUND).get(1);
        List<Double> ticks = new ArrayList<>();
        for (int i = 0; (i - 1) * step < highest; i++) {
            ticks.add(i * step);
        }
        return new Axis(false, ticks);
    }

    /** With ticks at 1, 2 and 5 where there is room, and otherwise at each power of ten. */
    static Axis logarithmic(DoubleStream values) {
        DoubleSummaryStatistics range = values.filter(value -> value > 0).summaryStatistics();
        double lowest = range.getCount() == 0 ? 1 : range.getMin();
        double highest = Math.max(lowest, range.getMax());
        List<Double> fine = roundNumbers(lowest, highest, ROUND);
        return new Axis(true, fine.size() <= MOST_TICKS + 2 ? fine : roundNumbers(lowest, highest, 1));
    }

    /** From the last round number at or below {@code lowest} to the first above {@code highest}. */
    private static List<Double> roundNumbers(double lowest, double highest, double... mantissas) {
        List<Double> numbers = new ArrayList<>();
        for (double exponent = Math.floor(Math.log10(lowest)) - 1; ; exponent++) {
            for (double mantissa : mantissas) {
                double number = mantissa * Math.pow(10, exponent);
                if (number <= lowest) {
                    numbers.clear();
                }
                numbers.add(number);
                if (number > highest) {
                    return numbers;
                }
            }
        }
    }

    /** Whether a value has a place on this axis. */
    boolean shows(double value) {
        return Double.isFinite(value) && (value > 0 || !logarithmic);
    }

    /** 0 at the first tick and 1 at the last. */
    double position(double value) {
        double first = scaled(ticks.get(0));
        return (scaled(value) - first) / (scaled(ticks.get(ticks.size() - 1)) - first);
    }

    private double scaled(double value) {
        return logarithmic ? Math.log(value) : value;
    }

    /** Small numbers of one axis all get exponents, or none does. */
    String label(double tick) {
        BigDecimal number = new BigDecimal(tick, new MathContext(3)).stripTrailingZeros();
        return logarithmic && ticks.get(0) < 0.0009
                ? number.unscaledValue() + "e" + -number.scale()
                : number.toPlainString();
    }
}
