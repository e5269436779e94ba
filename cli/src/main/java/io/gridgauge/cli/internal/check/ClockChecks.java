package io.gridgauge.cli.internal.check;

import static io.gridgauge.cli.internal.check.CheckReport.figure;
import static io.gridgauge.cli.internal.check.SeriesSummary.SLOTS;

import java.time.DayOfWeek;
import java.time.Duration;
import java.time.Instant;
import java.time.Month;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import java.util.function.Predicate;

/** Suspects wrong clocks and zones, from the series' times and from how their daily shapes line up. */
final class ClockChecks {
    private static final Duration DAY = Duration.ofDays(1);
    private static final double LEAST_CORRELATION = 0.9;

    /** The shift must leave at most this share of the variance that is unexplained without it. */
    private static final double MOST_UNEXPLAINED = 0.25;

    private ClockChecks() {}

    /** The series have values. */
    static List<String> of(List<SurveyedSeries> all, Duration step, Instant now) {
        List<String> suspicions = new ArrayList<>();
        if (all.isEmpty()) {
            return suspicions;
        }
        Instant start = median(all, SeriesSummary::first);
        Instant end = median(all, SeriesSummary::last);
        Duration margin = DAY.plus(Duration.between(start, end).abs());
        name(
                all,
                raw -> raw.last().isAfter(now.plus(step)),
                "times in the future; the clock or --zone may be wrong",
                suspicions);
        name(
                all,
                raw -> raw.first().isBefore(start.minus(margin)) || raw.last().isAfter(end.plus(margin)),
                "times far from the others' " + start + " to " + end,
                suspicions);
        name(
                all,
                ClockChecks::showsSummerTime,
                "an hour lacking or repeated where clocks change; if the times are local, pass --zone",
                suspicions);
        name(
                all,
                raw -> raw.clashes() > 0 && !showsSummerTime(raw),
                "different values at one time, which count as repeated measurements",
                suspicions);
        shiftedLoads(all, step).ifPresent(suspicions::add);
        return suspicions;
    }

    private static void name(
            List<SurveyedSeries> all, Predicate<SeriesSummary> shows, String what, List<String> suspicions) {
        List<String> names = all.stream()
                .filter(series -> shows.test(series.raw()))
                .map(SurveyedSeries::name)
                .toList();
        if (!names.isEmpty()) {
            suspicions.add(CheckReport.some(names) + (names.size() == 1 ? " has " : " have ") + what);
        }
    }

    private static boolean showsSummerTime(SeriesSummary raw) {
        boolean hourLacks =
                raw.cadence().map(cadence -> cadence.plusHours(1)).equals(Optional.of(raw.longestSpacing()));
        return (hourLacks && isSundayNight(raw.longestSpacingFrom(), Month.MARCH))
                || (raw.clashes() > 0 && isSundayNight(raw.firstClash(), Month.OCTOBER, Month.NOVEMBER));
    }

    private static boolean isSundayNight(Instant time, Month... months) {
        OffsetDateTime utc = time.atOffset(ZoneOffset.UTC);
        return utc.getDayOfWeek() == DayOfWeek.SUNDAY
                && utc.getHour() < 4
                && Arrays.asList(months).contains(utc.getMonth());
    }

    /** The largest flow carries the loads, so its daily shape is theirs unless one of the two is on another clock. */
    private static Optional<String> shiftedLoads(List<SurveyedSeries> all, Duration step) {
        List<SurveyedSeries> powers = all.stream()
                .filter(series -> series.mapped() != null
                        && series.isActive()
                        && !series.metering().isRegister())
                .filter(series ->
                        Duration.between(series.raw().first(), series.raw().last())
                                        .plusHours(1)
                                        .compareTo(DAY)
                                >= 0)
                .toList();
        Optional<SurveyedSeries> head = powers.stream()
                .filter(series -> series.at().branch() != null)
                .max(Comparator.comparingDouble(
                        series -> Math.abs(series.megawatts(series.raw().typical(), step))));
        if (head.isEmpty()) {
            return Optional.empty();
        }
        double[] loads = new double[SLOTS];
        for (SurveyedSeries series : powers) {
            if (series.at().branch() == null
                    && series.key().feeder().equals(head.get().key().feeder())) {
                double[] profile = profile(series, step);
                Arrays.setAll(loads, slot -> loads[slot] + profile[slot]);
            }
        }
        double[] flow = profile(head.get(), step);
        int best = 0;
        for (int lag = -SLOTS / 4; lag <= SLOTS / 4; lag++) {
            best = explained(flow, loads, lag) > explained(flow, loads, best) ? lag : best;
        }
        double fit = explained(flow, loads, best);
        if (best == 0
                || fit < LEAST_CORRELATION * LEAST_CORRELATION
                || 1 - fit > MOST_UNEXPLAINED * (1 - explained(flow, loads, 0))) {
            return Optional.empty();
        }
        return Optional.of("the metered loads run " + figure(SeriesSummary.SLOT.multipliedBy(Math.abs(best)))
                + (best > 0 ? " behind " : " ahead of ") + head.get().name()
                + "; one may be in another zone, or stamped at the ends of its intervals");
    }

    /** In MW, with a value that is stamped at its interval's end moved to the start. */
    private static double[] profile(SurveyedSeries series, Duration step) {
        double[] raw = series.raw().dailyProfile();
        Duration interval = series.metering().interval().orElse(step);
        long shift = series.metering().stampedAtEnd()
                ? interval.dividedBy(SeriesSummary.SLOT)
                : series.stated().stampedAtEnd() ? Math.max(0, interval.dividedBy(SeriesSummary.SLOT) - 1) : 0;
        double[] profile = new double[SLOTS];
        Arrays.setAll(profile, slot -> series.megawatts(raw[(int) ((slot + shift) % SLOTS)], step));
        return profile;
    }

    /** The squared correlation of one profile with another that is read so many slots later; 0 if either is flat. */
    private static double explained(double[] one, double[] other, int lag) {
        double meanOne = Arrays.stream(one).average().orElse(0);
        double meanOther = Arrays.stream(other).average().orElse(0);
        double product = 0;
        double squaresOne = 0;
        double squaresOther = 0;
        for (int slot = 0; slot < SLOTS; slot++) {
            double x = one[slot] - meanOne;
            double y = other[Math.floorMod(slot + lag, SLOTS)] - meanOther;
            product += x * y;
            squaresOne += x * x;
            squaresOther += y * y;
        }
        return squaresOne * squaresOther > 0 ? product * product / (squaresOne * squaresOther) : 0;
    }

    private static Instant median(List<SurveyedSeries> all, Function<SeriesSummary, Instant> time) {
        return all.stream().map(SurveyedSeries::raw).map(time).sorted().toList().get(all.size() / 2);
    }
}
