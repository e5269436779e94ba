package io.gridgauge.simulator.internal.loads;

import java.time.DayOfWeek;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.random.RandomGenerator;

/** The daily habits of the homes at one bus: a base load and a few peaks, as a share of the nameplate. */
record DayShape(double base, List<Peak> peaks) {
    private static final long MILLIS_PER_DAY = 86_400_000;
    private static final double SHARE_WITH_NIGHT_HEATING = 0.3;

    record Peak(double hour, double widthHours, double height) {
        double at(double hourOfDay) {
            double distance = Math.IEEEremainder(hourOfDay - hour, 24) / widthHours;
            return height * Math.exp(-distance * distance / 2);
        }
    }

    static DayShape draw(RandomGenerator random) {
        double nightHeating = random.nextDouble() < SHARE_WITH_NIGHT_HEATING ? random.nextDouble(0.2, 0.5) : 0;
        return new DayShape(
                random.nextDouble(0.25, 0.45),
                List.of(
                        new Peak(random.nextGaussian(7.25, 0.7), 1.1, random.nextDouble(0.1, 0.4)),
                        new Peak(random.nextGaussian(12.5, 0.8), 1.8, random.nextDouble(0.05, 0.35)),
                        new Peak(random.nextGaussian(19, 0.9), 1.9, random.nextDouble(0.35, 0.7)),
                        new Peak(random.nextGaussian(1.5, 1.2), 1.0, nightHeating)));
    }

    /** The hour of the day in UTC, with its fraction. */
    static double hourOf(Instant time) {
        return Math.floorMod(time.toEpochMilli(), MILLIS_PER_DAY) * 24.0 / MILLIS_PER_DAY;
    }

    static boolean isWeekend(Instant time) {
        DayOfWeek day = time.atOffset(ZoneOffset.UTC).getDayOfWeek();
        return day == DayOfWeek.SATURDAY || day == DayOfWeek.SUNDAY;
    }

    double at(double hourOfDay) {
        double share = base;
        for (Peak peak : peaks) {
            share += peak.at(hourOfDay);
        }
        return share;
    }
}
