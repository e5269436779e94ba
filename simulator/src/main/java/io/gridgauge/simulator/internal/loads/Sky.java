package io.gridgauge.simulator.internal.loads;

import java.time.Duration;
import java.time.Instant;
import java.time.LocalDate;
import java.time.ZoneOffset;
import java.util.random.RandomGenerator;

/** Sunshine over one feeder at 48 degrees north on the meridian of UTC, under weather and passing clouds. */
final class Sky {
    private static final double LATITUDE = Math.toRadians(48);
    private static final double AXIAL_TILT = Math.toRadians(23.44);
    private static final int SPRING_EQUINOX_DAY = 80;
    private static final double OVERCAST_SHARE = 0.15;

    private final OrnsteinUhlenbeck weather;
    private final OrnsteinUhlenbeck clouds;

    Sky(Duration step, RandomGenerator random) {
        weather = new OrnsteinUhlenbeck(1.5, Duration.ofHours(20), step, random);
        clouds = new OrnsteinUhlenbeck(1.0, Duration.ofMinutes(25), step, random);
    }

    /** The output of PV in the next step, as a share of its peak power. */
    double next(Instant time) {
        double clearness = 1 / (1 + Math.exp(-(1 + weather.next() + clouds.next())));
        return sineOfElevation(time) * (OVERCAST_SHARE + (1 - OVERCAST_SHARE) * clearness);
    }

    private static double sineOfElevation(Instant time) {
        int day = LocalDate.ofInstant(time, ZoneOffset.UTC).getDayOfYear();
        double declination = AXIAL_TILT * Math.sin(2 * Math.PI * (day - SPRING_EQUINOX_DAY) / 365);
        double hourAngle = Math.PI * (DayShape.hourOf(time) - 12) / 12;
        return Math.max(
                0,
                Math.sin(LATITUDE) * Math.sin(declination)
                        + Math.cos(LATITUDE) * Math.cos(declination) * Math.cos(hourAngle));
    }
}
