package io.gridgauge.stream.internal.wire;

import com.fasterxml.jackson.databind.JsonNode;
import io.gridgauge.formats.internal.scada.Role;
import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.formats.internal.scada.StatedUnits;
import io.gridgauge.formats.internal.scada.ValueCodes;
import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.Quality;
import io.gridgauge.readings.Quantity;
import io.gridgauge.schemas.PhaseReadingRecord;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Makes a reading of a JSON object's fields, under a source's profile. Thread-safe.
 *
 * <p>A role is taken by the field that the profile names, or else by the field of the role's own name. The other names
 * that exports usually have for it only fill a gap, or mark a value as plainly bad, since gateways send extra fields
 * that mean something else.
 */
final class ReadingFields {
    static final Pattern NUMBER = Pattern.compile("[+-]?(\\d++\\.?\\d*+|\\.\\d++)([eE][+-]?\\d++)?|NaN|-?Infinity");

    private static final Logger LOG = LoggerFactory.getLogger(ReadingFields.class);
    private static final Set<Role> ROLES = EnumSet.of(
            Role.TIME,
            Role.FEEDER,
            Role.BUS,
            Role.BRANCH,
            Role.QUANTITY,
            Role.PHASE,
            Role.TAG,
            Role.VALUE,
            Role.UNIT,
            Role.SIGMA,
            Role.QUALITY,
            Role.INVALID);
    private static final Map<String, Role> OWN_NAMES =
            ROLES.stream().collect(Collectors.toUnmodifiableMap(Role::label, role -> role));
    private static final Set<Role> BY_USUAL_NAMES = EnumSet.of(Role.TIME, Role.FEEDER, Role.TAG, Role.VALUE, Role.UNIT);
    private static final Set<String> SET = Set.of("true", "1", "yes", "y");
    private static final String BAD = "bad";
    private static final int MAX_CACHED_NAMES = 1000;
    private static final int MAX_NAME_LENGTH = 100;
    private static final int MAX_REPORTED_CODES = 20;

    /** How a field came by its role, the surest way first. */
    private enum Claim {
        NAMED,
        OWN_NAME,
        USUAL
    }

    private record Meaning(Role role, Claim claim) {}

    private final SourceProfile profile;
    private final ValueCodes codes;
    private final Map<String, Optional<Meaning>> meanings = new ConcurrentHashMap<>();
    private final Set<String> reportedCodes = ConcurrentHashMap.newKeySet();

    /** Throws {@link InputException} if the profile has a setting that only files can follow. */
    ReadingFields(SourceProfile profile) {
        for (SourceProfile.NamedColumn column : profile.columns()) {
            if (!ROLES.contains(column.role())) {
                throw new InputException(
                        "column." + column.role().label() + " is for files; a live feed's profile can name "
                                + ROLES.stream().map(Role::label).collect(Collectors.joining(", ")));
            }
        }
        this.profile = profile;
        this.codes = profile.codes();
    }

    /** Whether a batch's field of this name applies to the members that lack it. */
    boolean isShared(String name) {
        return meaning(name)
                .filter(meaning -> meaning.role() == Role.TIME || meaning.role() == Role.FEEDER)
                .isPresent();
    }

    /** Whether the reading has a field of its own for the role that this name has, and one at least as sure. */
    boolean hasRoleOf(JsonNode reading, String name) {
        Meaning wanted = meaning(name).orElseThrow();
        return reading.properties().stream()
                .filter(field -> !field.getValue().isNull())
                .flatMap(field -> meaning(field.getKey()).stream())
                .anyMatch(own ->
                        own.role() == wanted.role() && (own.claim() != Claim.USUAL || wanted.claim() == Claim.USUAL));
    }

    /** The role that a field of this name surely has. */
    Optional<Role> sureRole(String name) {
        return meaning(name).filter(meaning -> meaning.claim() != Claim.USUAL).map(Meaning::role);
    }

    /**
     * @param defaults by role's name, what the reading gets if it has no such field
     * @throws InputException if a field is missing or of the wrong type
     */
    Incoming.Valid read(JsonNode reading, Map<String, String> defaults) {
        if (!reading.isObject()) {
            throw new InputException("a reading must be a JSON object");
        }
        Map<Role, String> texts = texts(reading, defaults);
        String value = texts.getOrDefault(Role.VALUE, "").strip();
        boolean unread = !value.isEmpty() && codes.isNoValue(value);
        String quality = unread ? BAD : quality(reading);
        String word = !unread && isOpenWord(value, texts.get(Role.QUANTITY)) ? value : null;
        Double number = codes.state(value);
        if (number == null) {
            // A sensor that is marked bad often has no number to give.
            boolean excused = word != null || (quality != null && !Quality.isGood(quality));
            number = unread || (excused && !NUMBER.matcher(value).matches())
                    ? Double.valueOf(Double.NaN)
                    : number(Role.VALUE, value);
        }
        PhaseReadingRecord record = new PhaseReadingRecord(
                ReadingTimes.parse(required(Role.TIME, texts.get(Role.TIME)), profile.dialect()),
                required(Role.FEEDER, texts.get(Role.FEEDER)),
                texts.get(Role.BUS),
                texts.get(Role.BRANCH),
                texts.get(Role.QUANTITY),
                texts.get(Role.TAG),
                required(Role.VALUE, number),
                number(Role.SIGMA, texts.getOrDefault(Role.SIGMA, "").strip()),
                quality,
                texts.get(Role.PHASE));
        // A field called unit may as well be a device's number or name.
        String unit = texts.getOrDefault(Role.UNIT, "");
        boolean isUnit = unit.length() <= SourceTerms.MAX_LENGTH
                && StatedUnits.quantityIn(unit).isPresent();
        return ReadingAvro.read(record, word, isUnit ? unit : null);
    }

    /** Whether a value is a word that the profile leaves to the point map, which has words only for switches. */
    private boolean isOpenWord(String value, @Nullable String quantity) {
        return !value.isEmpty()
                && value.length() <= SourceTerms.MAX_LENGTH
                && !NUMBER.matcher(value).matches()
                && (quantity == null || quantity.isEmpty() || quantity.equalsIgnoreCase(Quantity.CLOSED.label()))
                && Objects.equals(codes.state(value), ValueCodes.USUAL.state(value));
    }

    /** The feeder of a reading that could not be read, if it has one. */
    @Nullable
    String feeder(JsonNode reading, Map<String, String> defaults) {
        return reading.properties().stream()
                .filter(field ->
                        field.getValue().isValueNode() && !field.getValue().isNull())
                .filter(field -> sureRole(field.getKey()).equals(Optional.of(Role.FEEDER)))
                .map(field -> text(field.getKey(), field.getValue()))
                .findFirst()
                .orElse(defaults.get(Role.FEEDER.label()));
    }

    private Map<Role, String> texts(JsonNode reading, Map<String, String> defaults) {
        Map<Role, String> texts = new EnumMap<>(Role.class);
        Map<Role, String> usual = new EnumMap<>(Role.class);
        for (Map.Entry<String, JsonNode> field : reading.properties()) {
            Meaning meaning =
                    field.getValue().isNull() ? null : meaning(field.getKey()).orElse(null);
            if (meaning == null || isRemark(meaning, field.getValue())) {
                continue;
            }
            String text = text(field.getKey(), field.getValue());
            switch (meaning.claim()) {
                case NAMED -> texts.put(meaning.role(), text);
                case OWN_NAME -> texts.putIfAbsent(meaning.role(), text);
                case USUAL -> usual.putIfAbsent(meaning.role(), text);
            }
        }
        // The sender's own time is better than the time of arrival, which is what a default is.
        String time = usual.get(Role.TIME);
        if (time != null && ReadingTimes.isReadable(time, profile.dialect())) {
            texts.putIfAbsent(Role.TIME, time);
        }
        ROLES.stream()
                .filter(role -> defaults.containsKey(role.label()))
                .forEach(role -> texts.putIfAbsent(role, defaults.get(role.label())));
        BY_USUAL_NAMES.stream().filter(usual::containsKey).forEach(role -> texts.putIfAbsent(role, usual.get(role)));
        return texts;
    }

    /** A field that holds an object, unless it must be a plain value. */
    private static boolean isRemark(Meaning meaning, JsonNode value) {
        return value.isContainerNode()
                && (meaning.claim() == Claim.USUAL || meaning.role() == Role.UNIT || meaning.role() == Role.INVALID);
    }

    /** Null for good, {@link #BAD}, or a code that the profile leaves to the point map. All such fields must be good. */
    private @Nullable String quality(JsonNode reading) {
        String open = null;
        for (Map.Entry<String, JsonNode> field : reading.properties()) {
            Meaning meaning = field.getValue().isNull() || field.getValue().isContainerNode()
                    ? null
                    : meaning(field.getKey()).orElse(null);
            if (meaning == null || (meaning.role() != Role.QUALITY && meaning.role() != Role.INVALID)) {
                continue;
            }
            String code = text(field.getKey(), field.getValue());
            boolean bad = meaning.role() == Role.INVALID
                    ? SET.contains(code.toLowerCase(Locale.ROOT))
                    : !codes.isGood(code) && !codes.isUnknown(code);
            if (bad) {
                return BAD;
            }
            if (meaning.role() == Role.QUALITY && meaning.claim() != Claim.USUAL) {
                if (codes.isUnknown(code)) {
                    report(code);
                    open = code;
                } else if (open == null && Quality.isGood(code)) {
                    open = code;
                }
            }
        }
        return open;
    }

    private void report(String code) {
        if (reportedCodes.size() < MAX_REPORTED_CODES && reportedCodes.add(Cells.quoted(code))) {
            LOG.warn(
                    "Readings of quality {} count as not read, unless the point map or the profile lists that code as good",
                    Cells.quoted(code).replaceAll("\\p{Cc}", "?"));
        }
    }

    private Optional<Meaning> meaning(String name) {
        if (name.length() > MAX_NAME_LENGTH) {
            return Optional.empty();
        }
        if (meanings.size() > MAX_CACHED_NAMES) {
            meanings.clear();
        }
        return meanings.computeIfAbsent(name, this::findMeaning);
    }

    private Optional<Meaning> findMeaning(String name) {
        Optional<Role> role = profile.roleOf(name).filter(ROLES::contains);
        if (role.isPresent() && !profile.named(role.get()).isEmpty()) {
            return Optional.of(new Meaning(role.get(), Claim.NAMED));
        }
        Role own = OWN_NAMES.get(name);
        return own != null && !profile.ignores(name)
                ? Optional.of(new Meaning(own, Claim.OWN_NAME))
                : role.map(usual -> new Meaning(usual, Claim.USUAL));
    }

    /** A table's column of numbers gives bus 18 as 18.0. */
    private static String text(String name, JsonNode value) {
        if (value.isContainerNode()) {
            throw new InputException("'" + name + "' must be a string or a number");
        }
        double number = value.asDouble();
        boolean whole = value.isFloatingPointNumber()
                && Double.compare(number, (double) (long) number) == 0
                && Math.abs(number) < 1e15;
        return whole ? String.valueOf((long) number) : value.asText();
    }

    private static @Nullable Double number(Role role, String text) {
        if (text.isEmpty()) {
            return null;
        }
        if (!NUMBER.matcher(text).matches()) {
            throw new InputException("'" + role.label() + "' must be a number, not '" + text + "'");
        }
        return Double.valueOf(text);
    }

    private static <T> T required(Role role, @Nullable T value) {
        if (value == null) {
            throw new InputException("the reading has no '" + role.label() + "'");
        }
        return value;
    }
}
