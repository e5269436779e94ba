package io.gridgauge.readings;

import io.gridgauge.grid.InputException;
import java.math.BigDecimal;
import java.util.Arrays;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalDouble;
import java.util.SortedMap;
import java.util.SortedSet;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/**
 * A source's own codes for quality and for the state of a switch. Immutable. Codes match in any letter case, and
 * numbers by their value.
 */
public final class Codes {
    /** The usual spellings of {@link Quality}, and 1 for closed and 0 for open. */
    public static final Codes USUAL = new Codes(new TreeSet<>(), new TreeMap<>());

    private static final Pattern SEPARATOR = Pattern.compile("[|;,]");
    private static final Pattern STATE_SEPARATOR = Pattern.compile("[|;,]|(?<==open|=closed)\\s+");
    private static final Pattern NUMBER = Pattern.compile("[-+]?\\d{1,15}(\\.\\d{1,15})?");

    private final SortedSet<String> good;
    private final SortedMap<String, Boolean> closedByCode;

    /** The codes that are numbers, which every reading of a switch is looked up in. */
    private final SortedMap<Double, Boolean> closedByNumber = new TreeMap<>();

    private Codes(SortedSet<String> good, SortedMap<String, Boolean> closedByCode) {
        this.good = good;
        this.closedByCode = closedByCode;
        closedByCode.forEach((code, closed) -> {
            if (NUMBER.matcher(code).matches()) {
                closedByNumber.put(Double.valueOf(code), closed);
            }
        });
        if (!closedByNumber.isEmpty() && !(closedByNumber.containsValue(true) && closedByNumber.containsValue(false))) {
            throw new InputException("states needs a number for both open and closed, as in 1=open|2=closed");
        }
    }

    /**
     * The codes of a point map's cells, either of which may be empty.
     *
     * @param good all the quality codes that are good, such as {@code 0|A|E}
     * @param states such as {@code 1=open|2=closed}
     * @throws InputException if a state is written in another way
     */
    public static Codes parse(String good, String states) {
        if (good.isBlank() && states.isBlank()) {
            return USUAL;
        }
        SortedMap<String, Boolean> closedByCode = new TreeMap<>();
        for (String state : STATE_SEPARATOR.split(states.toLowerCase(Locale.ROOT), -1)) {
            if (state.isBlank()) {
                continue;
            }
            int equals = state.indexOf('=');
            String code = normal(state.substring(0, Math.max(equals, 0)));
            String meaning = state.substring(equals + 1).strip();
            if (code.isEmpty() || !(meaning.equals("open") || meaning.equals("closed"))) {
                throw new InputException("states is written as 1=open|2=closed, not '" + states + "'");
            }
            if (closedByCode.put(code, meaning.equals("closed")) != null) {
                throw new InputException("states gives the code '" + code + "' twice");
            }
        }
        return new Codes(
                Arrays.stream(SEPARATOR.split(good))
                        .map(Codes::normal)
                        .filter(code -> !code.isEmpty())
                        .collect(Collectors.toCollection(TreeSet::new)),
                closedByCode);
    }

    /** Whether a quality flag says that the value can be used. An empty flag does. */
    public boolean isGood(String flag) {
        return good.isEmpty() ? Quality.isGood(flag) : flag.isBlank() || good.contains(normal(flag));
    }

    /** The {@link Reading#value()} that stands for a state that was sent as this word; empty if it is no such code. */
    public OptionalDouble valueOf(String word) {
        Boolean closed = closedByCode.isEmpty() ? null : closedByCode.get(normal(word));
        return closed == null ? OptionalDouble.empty() : OptionalDouble.of(valueOf(closed));
    }

    /** The {@link Reading#value()} that stands for a closed or an open switch. */
    public double valueOf(boolean closed) {
        for (Map.Entry<Double, Boolean> code : closedByNumber.entrySet()) {
            if (code.getValue() == closed) {
                return code.getKey();
            }
        }
        return closed ? 1 : 0;
    }

    /** Whether this value says that the switch is closed; empty if it says neither, as when the switch is in transit. */
    public Optional<Boolean> isClosed(double value) {
        if (closedByNumber.isEmpty()) {
            return value == 0 || value == 1 ? Optional.of(value == 1) : Optional.empty();
        }
        return Optional.ofNullable(closedByNumber.get(value + 0.0));
    }

    /** The quality codes as {@link #parse} reads them; empty for the usual ones. */
    public String goodText() {
        return String.join("|", good);
    }

    /** The state codes as {@link #parse} reads them; empty for the usual ones. */
    public String statesText() {
        return closedByCode.entrySet().stream()
                .map(code -> code.getKey() + (code.getValue() ? "=closed" : "=open"))
                .collect(Collectors.joining("|"));
    }

    /** These codes, with the others' wherever these give none. */
    Codes or(Codes others) {
        if (others.equals(USUAL) || equals(USUAL)) {
            return equals(USUAL) ? others : this;
        }
        return new Codes(
                good.isEmpty() ? others.good : good, closedByCode.isEmpty() ? others.closedByCode : closedByCode);
    }

    private static String normal(String code) {
        String text = code.strip().toLowerCase(Locale.ROOT);
        return NUMBER.matcher(text).matches()
                ? new BigDecimal(text).stripTrailingZeros().toPlainString()
                : text;
    }

    @Override
    public boolean equals(Object other) {
        return other instanceof Codes that && good.equals(that.good) && closedByCode.equals(that.closedByCode);
    }

    @Override
    public int hashCode() {
        return 31 * good.hashCode() + closedByCode.hashCode();
    }

    @Override
    public String toString() {
        return "Codes[good=" + goodText() + ", states=" + statesText() + "]";
    }
}
