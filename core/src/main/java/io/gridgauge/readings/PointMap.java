package io.gridgauge.readings;

import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import org.apache.commons.csv.CSVFormat;
import org.apache.commons.csv.CSVParser;
import org.apache.commons.csv.CSVRecord;

/** Says what each SCADA tag measures. Immutable. */
public final class PointMap {
    /** The map of a feeder whose readings all name their bus and quantity. */
    public static final PointMap EMPTY = new PointMap(List.of());

    private static final String HEADING = "# gridgauge point map 1\ntag,bus,branch,quantity,scale,offset,sigma,hold\n";
    private static final int COLUMNS = 8;

    /**
     * One tag. Its value in the quantity's unit is {@code raw * scale + offset}.
     *
     * @param scale not zero; negative where the sensor counts the other way
     * @param sigma in the quantity's unit, for readings that state none, or {@link Reading#NO_SIGMA}
     * @param hold whether the point reports by exception, so that its value holds until it changes
     */
    public record Entry(String tag, Point.Located point, double scale, double offset, double sigma, boolean hold) {
        public Entry {
            if (tag.isBlank()) {
                throw new InputException("a tag must not be empty");
            }
            if (!Double.isFinite(scale) || scale == 0 || !Double.isFinite(offset)) {
                throw new InputException("tag '" + tag + "' needs a finite scale other than 0 and a finite offset");
            }
            if (sigma < 0 || Double.isInfinite(sigma)) {
                throw new InputException("tag '" + tag + "' has the sigma " + sigma + "; it must be 0 or more");
            }
        }

        /** A tag that is polled, and already in the quantity's unit. */
        public static Entry of(String tag, Point.Located point) {
            return new Entry(tag, point, 1, 0, Reading.NO_SIGMA, false);
        }
    }

    private final Map<String, Entry> byTag = new LinkedHashMap<>();

    /** Empty where two tags differ only in case. */
    private final Map<String, Optional<Entry>> byLowerCaseTag = new HashMap<>();

    private PointMap(List<Entry> entries) {
        for (Entry entry : entries) {
            if (byTag.put(entry.tag(), entry) != null) {
                throw new InputException("tag '" + entry.tag() + "' is mapped twice");
            }
            byLowerCaseTag.merge(
                    entry.tag().toLowerCase(Locale.ROOT), Optional.of(entry), (one, other) -> Optional.empty());
        }
    }

    /**
     * A map of these entries.
     *
     * @throws InputException if a tag occurs twice
     */
    public static PointMap of(List<Entry> entries) {
        return new PointMap(entries);
    }

    public List<Entry> entries() {
        return List.copyOf(byTag.values());
    }

    public int size() {
        return byTag.size();
    }

    public boolean isEmpty() {
        return byTag.isEmpty();
    }

    /** The entry of this tag or else, as historians ignore case, the only one that differs from it in case alone. */
    public Optional<Entry> find(String tag) {
        return Optional.ofNullable(byTag.get(tag))
                .or(() -> byLowerCaseTag.getOrDefault(tag.toLowerCase(Locale.ROOT), Optional.empty()));
    }

    /** The versioned text in which a map is stored and sent. It is also a valid point map file. */
    public String toText() {
        StringBuilder text = new StringBuilder(HEADING);
        for (Entry entry : byTag.values()) {
            Point.Located point = entry.point();
            Object sigma = Double.isNaN(entry.sigma()) ? "" : entry.sigma();
            text.append(CSVFormat.DEFAULT.format(
                            entry.tag(),
                            point.bus(),
                            point.branch(),
                            point.quantity().label(),
                            entry.scale(),
                            entry.offset(),
                            sigma,
                            entry.hold()))
                    .append('\n');
        }
        return text.toString();
    }

    /**
     * The inverse of {@link #toText()}; an empty text is the empty map. Files that people write are read by {@code
     * formats.PointMapFile}.
     *
     * @throws InputException if the text is anything else
     */
    public static PointMap fromText(String text) {
        if (text.isEmpty()) {
            return EMPTY;
        }
        if (!text.startsWith(HEADING)) {
            throw new InputException("the point map does not start with the heading of version 1");
        }
        try (CSVParser rows = CSVParser.parse(text.substring(HEADING.length()), CSVFormat.DEFAULT)) {
            return of(rows.stream().map(PointMap::entry).toList());
        } catch (IOException | UncheckedIOException | NumberFormatException e) {
            throw new InputException("the point map is damaged: " + e.getMessage());
        }
    }

    private static Entry entry(CSVRecord row) {
        if (row.size() != COLUMNS) {
            throw new InputException("row " + row.getRecordNumber() + " of the point map lacks " + COLUMNS + " cells");
        }
        Point.Located point = Point.located(row.get(1), row.get(2), Quantity.parse(row.get(3)));
        return new Entry(
                row.get(0),
                point,
                Double.parseDouble(row.get(4)),
                Double.parseDouble(row.get(5)),
                row.get(6).isEmpty() ? Reading.NO_SIGMA : Double.parseDouble(row.get(6)),
                Boolean.parseBoolean(row.get(7)));
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof PointMap map && byTag.equals(map.byTag);
    }

    @Override
    public int hashCode() {
        return byTag.hashCode();
    }
}
