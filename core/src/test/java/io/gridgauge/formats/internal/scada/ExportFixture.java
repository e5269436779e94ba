package io.gridgauge.formats.internal.scada;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.formats.internal.scada.parsing.ReadObserver;
import io.gridgauge.formats.internal.scada.parsing.ReadOptions;
import io.gridgauge.formats.internal.scada.parsing.ReadingInput;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Reading;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.List;

/** Reads a small export, and gives its readings as text such as {@code 00:15 A=1.5}, with the day if not 16 June. */
final class ExportFixture implements ReadObserver {
    final List<String> notices = new ArrayList<>();

    private final Path file;
    private SourceProfile profile = SourceProfile.DEFAULTS;
    private PointMap points = PointMap.EMPTY;

    ExportFixture(Path folder) {
        file = folder.resolve("export");
    }

    /** Settings are written {@code name=value}, with blanks between them. */
    ExportFixture with(String settings) {
        for (String setting : settings == null ? new String[0] : settings.split(" (?=\\S+=)", -1)) {
            String[] parts = setting.split("=", 2);
            profile = profile.with(parts[0], parts[1]);
        }
        return this;
    }

    /** Here and in {@link #read(String)}, {@code >} starts a line. */
    ExportFixture mapped(String map) {
        if (map != null) {
            points = PointMapParser.read(new ByteArrayInputStream(lines(map)), "map", Dialect.DETECT);
        }
        return this;
    }

    String read(String text) throws IOException {
        return read(lines(text));
    }

    String read(byte[] bytes) throws IOException {
        List<String> readings = new ArrayList<>();
        new ReadingInput(new ReadOptions(profile, points, null, "f", false, Duration.ofMinutes(15), false), this)
                .read(Files.write(file, bytes), reading -> readings.add(text(reading)));
        return String.join(", ", readings);
    }

    @Override
    public void notice(String message) {
        notices.add(message);
    }

    private static byte[] lines(String text) {
        return text.replaceAll(" *> *", "\n").getBytes(UTF_8);
    }

    private static String text(PhaseReading phased) {
        Reading reading = phased.reading();
        String time = reading.time().atOffset(ZoneOffset.UTC).toLocalDateTime().toString();
        String point = reading.point() instanceof Point.Located at ? at.bus() : ((Point.Tag) reading.point()).name();
        return time.replace("2025-06-16T", "") + " " + point + phased.phase().label() + "="
                + (reading.good() ? String.valueOf(reading.value()).replaceFirst("\\.0$", "") : "bad")
                + (reading.hasSigma() ? "±" + reading.sigma() : "");
    }
}
