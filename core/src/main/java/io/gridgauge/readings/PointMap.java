package io.gridgauge.readings;

import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Quantity.Dimension;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;

/** Says what each SCADA tag measures. Immutable. */
public final class PointMap {
    /** The map of a feeder whose readings all name their bus and quantity. */
    public static final PointMap EMPTY = builder().build();

    /** In a point map file, the tag of the row that has no quantity and gives the {@link #codes()} of all readings. */
    public static final String ALL_TAGS = "*";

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

    private final Map<String, Entry> byTag;

    /** Of the tags whose metering is not plain. */
    private final Map<String, Metering> meterings;

    private final Codes codes;

    /** Empty where two tags differ only in case. */
    private final Map<String, Optional<Entry>> byLowerCaseTag = new HashMap<>();

    private PointMap(Builder built) {
        byTag = new LinkedHashMap<>(built.byTag);
        meterings = Map.copyOf(built.meterings);
        codes = built.codes;
        for (Entry entry : byTag.values()) {
            byLowerCaseTag.merge(
                    entry.tag().toLowerCase(Locale.ROOT), Optional.of(entry), (one, other) -> Optional.empty());
        }
    }

    /**
     * A map of these entries, each with {@link Metering#PLAIN}.
     *
     * @throws InputException if a tag occurs twice
     */
    public static PointMap of(List<Entry> entries) {
        Builder map = builder();
        entries.forEach(entry -> map.add(entry, Metering.PLAIN));
        return map.build();
    }

    public static Builder builder() {
        return new Builder();
    }

    public List<Entry> entries() {
        return List.copyOf(byTag.values());
    }

    public int size() {
        return byTag.size();
    }

    public boolean isEmpty() {
        return byTag.isEmpty() && codes.equals(Codes.USUAL);
    }

    /** The entry of this tag or else, as historians ignore case, the only one that differs from it in case alone. */
    public Optional<Entry> find(String tag) {
        return Optional.ofNullable(byTag.get(tag))
                .or(() -> byLowerCaseTag.getOrDefault(tag.toLowerCase(Locale.ROOT), Optional.empty()));
    }

    /** How one of this map's entries is metered. */
    public Metering metering(Entry entry) {
        return meterings.getOrDefault(entry.tag(), Metering.PLAIN);
    }

    /** The codes of all readings, tagged or not, but for the tags that have their own. */
    public Codes codes() {
        return codes;
    }

    /** The codes in which this point's readings are sent. */
    public Codes codes(Point point) {
        if (!meterings.isEmpty() && point instanceof Point.Tag tag) {
            return find(tag.name())
                    .map(entry -> metering(entry).codes().or(codes))
                    .orElse(codes);
        }
        return codes;
    }

    /** The versioned text in which a map is stored and sent. It is also a valid point map file. */
    public String toText() {
        return PointMapText.write(this);
    }

    /**
     * The inverse of {@link #toText()}; an empty text is the empty map. Files that people write are read by {@code
     * formats.PointMapFile}.
     *
     * @throws InputException if the text is anything else
     */
    public static PointMap fromText(String text) {
        return text.isEmpty() ? EMPTY : PointMapText.read(text);
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof PointMap map
                && byTag.equals(map.byTag)
                && meterings.equals(map.meterings)
                && codes.equals(map.codes);
    }

    @Override
    public int hashCode() {
        return byTag.hashCode();
    }

    /** Collects the tags of a map. */
    public static final class Builder {
        private final Map<String, Entry> byTag = new LinkedHashMap<>();
        private final Map<String, Metering> meterings = new HashMap<>();
        private Codes codes = Codes.USUAL;

        private Builder() {}

        /**
         * Adds a tag.
         *
         * @throws InputException if it has been added before, or cannot be metered in this way
         */
        public Builder add(Entry entry, Metering metering) {
            check(entry, metering);
            if (byTag.putIfAbsent(entry.tag(), entry) != null) {
                throw new InputException("tag '" + entry.tag() + "' is mapped twice");
            }
            if (!metering.equals(Metering.PLAIN)) {
                meterings.put(entry.tag(), metering);
            }
            return this;
        }

        /** Sets the codes of all readings. */
        public Builder codes(Codes ofAll) {
            codes = ofAll;
            return this;
        }

        public PointMap build() {
            return new PointMap(this);
        }

        private static void check(Entry entry, Metering metering) {
            Quantity quantity = entry.point().quantity();
            boolean timed = metering.interval().isPresent() || metering.stampedAtEnd();
            forbid(metering.part() && !quantity.dimension().addsUp(), entry, "cannot be a part: only power adds up");
            forbid(metering.isRegister() && !quantity.isEnergy(), entry, "cannot be a register: use p_kwh or q_kvarh");
            forbid(timed && quantity.isTopology(), entry, "has no interval");
            forbid(entry.hold() && (timed || quantity.isEnergy()), entry, "is of an interval, and cannot be held");
            forbid(
                    metering.phase() != Phase.ALL && quantity.dimension() == Dimension.SWITCH_STATE,
                    entry,
                    "is of a whole switch, and has no phase");
            boolean coded = !metering.codes().statesText().isEmpty();
            forbid(coded && quantity != Quantity.CLOSED, entry, "has no states: those are for closed");
            forbid(coded && (entry.scale() != 1 || entry.offset() != 0), entry, "takes states or a scale, not both");
        }

        private static void forbid(boolean fault, Entry entry, String why) {
            if (fault) {
                throw new InputException(
                        "tag '" + entry.tag() + "' (" + entry.point().quantity().label() + ") " + why);
            }
        }
    }
}
