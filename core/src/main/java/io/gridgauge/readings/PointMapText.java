package io.gridgauge.readings;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.OptionalDouble;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;
import org.jspecify.annotations.Nullable;

/** The text in which a point map is stored and sent. Version 2 adds the columns of {@link Metering}. */
final class PointMapText {
    private static final String ENTRY_COLUMNS = "tag,bus,branch,quantity,scale,offset,sigma,hold";
    private static final String VERSION_1 = "# gridgauge point map 1\n" + ENTRY_COLUMNS + "\n";
    private static final String VERSION_2 =
            "# gridgauge point map 2\n" + ENTRY_COLUMNS + ",phase,part,interval,stamp,register,rollover,good,states\n";
    private static final int WIDTH_1 = 8;
    private static final int WIDTH_2 = 16;

    private PointMapText() {}

    /** Writes version 1 wherever that can hold the map, so that a service of the first release still reads it. */
    static String write(PointMap map) {
        boolean first = map.codes().equals(Codes.USUAL)
                && map.entries().stream()
                        .allMatch(entry -> entry.point().quantity().compareTo(Quantity.TAP) <= 0
                                && map.metering(entry).equals(Metering.PLAIN));
        StringBuilder text = new StringBuilder(first ? VERSION_1 : VERSION_2);
        if (!map.codes().equals(Codes.USUAL)) {
            List<@Nullable Object> cells = new ArrayList<>(Collections.nCopies(WIDTH_2 - 2, ""));
            cells.set(0, PointMap.ALL_TAGS);
            cells.addAll(List.of(map.codes().goodText(), map.codes().statesText()));
            text.append(CSVFormat.DEFAULT.format(cells.toArray())).append('\n');
        }
        for (PointMap.Entry entry : map.entries()) {
            List<@Nullable Object> cells = new ArrayList<>(cells(entry));
            cells.addAll(first ? List.of() : cells(map.metering(entry)));
            text.append(CSVFormat.DEFAULT.format(cells.toArray())).append('\n');
        }
        return text.toString();
    }

    static PointMap read(String text) {
        boolean first = text.startsWith(VERSION_1);
        if (!first && !text.startsWith(VERSION_2)) {
            throw new InputException("the point map does not start with the heading of version 1 or 2");
        }
        int width = first ? WIDTH_1 : WIDTH_2;
        PointMap.Builder map = PointMap.builder();
        String body = text.substring((first ? VERSION_1 : VERSION_2).length());
        try (CSVParser rows = CSVParser.parse(body, CSVFormat.DEFAULT)) {
            for (CSVRecord row : rows) {
                if (row.size() != width) {
                    throw new InputException(
                            "row " + row.getRecordNumber() + " of the point map lacks " + width + " cells");
                }
                if (!first && row.get(0).equals(PointMap.ALL_TAGS) && row.get(3).isEmpty()) {
                    map.codes(codes(row));
                } else {
                    map.add(entry(row), first ? Metering.PLAIN : metering(row));
                }
            }
        } catch (InputException e) {
            throw e;
        } catch (IOException | UncheckedIOException | IllegalArgumentException e) {
            throw new InputException("the point map is damaged: " + e.getMessage());
        }
        return map.build();
    }

    private static List<@Nullable Object> cells(PointMap.Entry entry) {
        Point.Located point = entry.point();
        return Arrays.<@Nullable Object>asList(
                entry.tag(),
                point.bus(),
                point.branch(),
                point.quantity().label(),
                entry.scale(),
                entry.offset(),
                Double.isNaN(entry.sigma()) ? "" : entry.sigma(),
                entry.hold());
    }

    private static List<Object> cells(Metering metering) {
        return List.of(
                metering.phase().label(),
                metering.part(),
                metering.interval().map(time -> time.toSeconds() + "s").orElse(""),
                metering.stampedAtEnd() ? "end" : "",
                metering.register().name().toLowerCase(Locale.ROOT),
                metering.rollover().isPresent() ? metering.rollover().getAsDouble() : "",
                metering.codes().goodText(),
                metering.codes().statesText());
    }

    private static PointMap.Entry entry(CSVRecord row) {
        return new PointMap.Entry(
                row.get(0),
                Point.located(row.get(1), row.get(2), Quantity.parse(row.get(3))),
                Double.parseDouble(row.get(4)),
                Double.parseDouble(row.get(5)),
                row.get(6).isEmpty() ? Reading.NO_SIGMA : Double.parseDouble(row.get(6)),
                Boolean.parseBoolean(row.get(7)));
    }

    private static Metering metering(CSVRecord row) {
        String seconds = row.get(10).replaceFirst("s$", "");
        return new Metering(
                Phase.parse(row.get(8)),
                Boolean.parseBoolean(row.get(9)),
                seconds.isEmpty() ? Optional.empty() : Optional.of(Duration.ofSeconds(Long.parseLong(seconds))),
                row.get(11).equals("end"),
                Metering.Register.valueOf(row.get(12).toUpperCase(Locale.ROOT)),
                row.get(13).isEmpty() ? OptionalDouble.empty() : OptionalDouble.of(Double.parseDouble(row.get(13))),
                codes(row));
    }

    private static Codes codes(CSVRecord row) {
        return Codes.parse(row.get(14), row.get(15));
    }
}
