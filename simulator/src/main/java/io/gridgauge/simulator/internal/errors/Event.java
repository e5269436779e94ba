package io.gridgauge.simulator.internal.errors;

import io.gridgauge.grid.InputException;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * A change in the network that the estimator is not told of, or is told wrongly.
 *
 * @param start the first step in which it holds, counted from 0
 * @param end the first step in which it no longer does
 */
public record Event(Kind kind, long start, long end) {
    /** After three days of 15 minutes. */
    private static final long USUAL_START = 288;

    private static final Pattern ENTRY = Pattern.compile("([^@]*)(?:@(\\d{1,15})(?:-(\\d{1,15}))?)?");

    /** What happens. */
    public enum Kind {
        /** A tie closes, and a branch of the loop that it makes opens. */
        EXCHANGE,
        /** A capacitor goes off. */
        CAPACITOR,
        /** A tap changer moves by about 2.5%. */
        REGULATOR,
        /** A lateral opens. Its meters go on reporting, and read nothing. */
        FUSE,
        /** A lateral is reported open, and stays closed. */
        STATUS,
        /** A lateral opens and says so, but a generator keeps it live. */
        ISLAND
    }

    /** Reads {@code none}, or a list such as {@code exchange@300-400,fuse@500,capacitor}. */
    public static List<Event> parse(String list) {
        return list.strip().equalsIgnoreCase("none")
                ? List.of()
                : Arrays.stream(list.split(",", -1)).map(Event::parseEntry).toList();
    }

    private static Event parseEntry(String entry) {
        Matcher parts = ENTRY.matcher(entry.strip());
        if (!parts.matches()) {
            throw new InputException("an event reads fuse, fuse@300 or fuse@300-400, not '" + entry + "'");
        }
        long start = parts.group(2) == null ? USUAL_START : Long.parseLong(parts.group(2));
        long end = parts.group(3) == null ? Long.MAX_VALUE : Long.parseLong(parts.group(3));
        if (end <= start) {
            throw new InputException("the event '" + entry + "' must end after it starts");
        }
        return new Event(Labels.parse(Kind.class, "event", parts.group(1)), start, end);
    }

    boolean holdsAt(long step) {
        return step >= start && step < end;
    }
}
