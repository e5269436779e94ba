package io.gridgauge.readings.internal.clock;

import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Saves good readings as they were sent, for those whose fate is yet to be reported. */
final class SavedReadings {
    /** Feeder, quantity (empty for a tag), bus or tag, and branch. */
    private static final int NAMES = 4;

    private SavedReadings() {}

    static void save(List<PhaseReading> phased, Checkpoint checkpoint) {
        if (phased.isEmpty()) {
            return;
        }
        checkpoint.putStrings(
                "phases", phased.stream().map(each -> each.phase().label()).toArray(String[]::new));
        List<Reading> readings = phased.stream().map(PhaseReading::reading).toList();
        checkpoint.putLongs(
                "seconds",
                readings.stream()
                        .mapToLong(each -> each.time().getEpochSecond())
                        .toArray());
        checkpoint.putInts(
                "nanos",
                readings.stream().map(Reading::time).mapToInt(Instant::getNano).toArray());
        checkpoint.putDoubles(
                "values", readings.stream().mapToDouble(Reading::value).toArray());
        checkpoint.putDoubles(
                "sigmas", readings.stream().mapToDouble(Reading::sigma).toArray());
        checkpoint.putStrings(
                "names", readings.stream().flatMap(SavedReadings::names).toArray(String[]::new));
    }

    static List<PhaseReading> restore(Checkpoint checkpoint) {
        if (!checkpoint.has("seconds")) {
            return List.of();
        }
        long[] seconds = checkpoint.getLongs("seconds");
        int[] nanos = checkpoint.getInts("nanos");
        double[] values = checkpoint.getDoubles("values");
        double[] sigmas = checkpoint.getDoubles("sigmas");
        String[] names = checkpoint.getStrings("names");
        String[] phases = checkpoint.version() == 1 ? null : checkpoint.getStrings("phases");
        List<PhaseReading> readings = new ArrayList<>();
        for (int i = 0; i < seconds.length; i++) {
            Instant time = Instant.ofEpochSecond(seconds[i], nanos[i]);
            Point point = point(names[NAMES * i + 1], names[NAMES * i + 2], names[NAMES * i + 3]);
            Reading reading = new Reading(time, names[NAMES * i], point, values[i], sigmas[i], true);
            readings.add(new PhaseReading(reading, phases == null ? Phase.ALL : Phase.parse(phases[i])));
        }
        return readings;
    }

    private static Stream<String> names(Reading reading) {
        if (reading.point() instanceof Point.Located at) {
            return Stream.of(
                    reading.feeder(),
                    at.quantity().label(),
                    Objects.toString(at.bus(), ""),
                    Objects.toString(at.branch(), ""));
        }
        return Stream.of(reading.feeder(), "", ((Point.Tag) reading.point()).name(), "");
    }

    private static Point point(String quantity, String busOrTag, String branch) {
        return quantity.isEmpty() ? new Point.Tag(busOrTag) : Point.located(busOrTag, branch, Quantity.parse(quantity));
    }
}
