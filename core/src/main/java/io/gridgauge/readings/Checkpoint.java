package io.gridgauge.readings;

import java.util.Arrays;
import java.util.Collections;
import java.util.Map;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * Saved state, as named arrays. Arrays are copied in and out, and doubles keep every bit, so whatever is restored
 * goes on exactly as the original would have. A {@link #child} scopes the names of one component.
 */
public final class Checkpoint {
    /** The version of the names and layouts that this release writes. */
    public static final int VERSION = 2;

    /** The version is saved among the arrays too, since a program may have compiled in an earlier {@link #VERSION}. */
    private static final String VERSION_NAME = "version";

    private final SortedMap<String, double[]> doubles;
    private final SortedMap<String, long[]> longs;
    private final SortedMap<String, String[]> strings;
    private final String prefix;

    /** An empty checkpoint of the current version. */
    public Checkpoint() {
        this(new TreeMap<>(), new TreeMap<>(), new TreeMap<>(), "");
        putLongs(VERSION_NAME, VERSION);
    }

    private Checkpoint(
            SortedMap<String, double[]> doubles,
            SortedMap<String, long[]> longs,
            SortedMap<String, String[]> strings,
            String prefix) {
        this.doubles = doubles;
        this.longs = longs;
        this.strings = strings;
        this.prefix = prefix;
    }

    /**
     * Rebuilds a checkpoint from what {@link #allDoubles}, {@link #allLongs} and {@link #allStrings} gave. It takes
     * the arrays over without copying them.
     *
     * @throws IllegalArgumentException if this release cannot read that version
     */
    public static Checkpoint of(
            int version, Map<String, double[]> doubles, Map<String, long[]> longs, Map<String, String[]> strings) {
        Checkpoint checkpoint =
                new Checkpoint(new TreeMap<>(doubles), new TreeMap<>(longs), new TreeMap<>(strings), "");
        checkpoint.longs.putIfAbsent(VERSION_NAME, new long[] {1});
        int newest = Math.max(version, checkpoint.version());
        if (version < 1 || newest > VERSION) {
            throw new IllegalArgumentException("the saved state has version " + (version < 1 ? version : newest)
                    + ", and this release reads versions 1 to " + VERSION);
        }
        return checkpoint;
    }

    /** The version in which the whole checkpoint was written. Each component migrates its own part on restoring it. */
    public int version() {
        return Math.toIntExact(Objects.requireNonNull(longs.get(VERSION_NAME))[0]);
    }

    /** A view in which every name starts with {@code name/}. */
    public Checkpoint child(String name) {
        return new Checkpoint(doubles, longs, strings, prefix + name + "/");
    }

    public void putDoubles(String name, double... values) {
        doubles.put(prefix + name, values.clone());
    }

    public void putLongs(String name, long... values) {
        longs.put(prefix + name, values.clone());
    }

    public void putInts(String name, int... values) {
        longs.put(prefix + name, Arrays.stream(values).asLongStream().toArray());
    }

    public void putBoolean(String name, boolean value) {
        putLongs(name, value ? 1 : 0);
    }

    public void putStrings(String name, String... values) {
        strings.put(prefix + name, values.clone());
    }

    /** Whether anything is saved under this name. The getters throw {@link IllegalStateException} if not. */
    public boolean has(String name) {
        String key = prefix + name;
        return doubles.containsKey(key) || longs.containsKey(key) || strings.containsKey(key);
    }

    public double[] getDoubles(String name) {
        return find(doubles, name).clone();
    }

    public double getDouble(String name) {
        return find(doubles, name)[0];
    }

    public long[] getLongs(String name) {
        return find(longs, name).clone();
    }

    public long getLong(String name) {
        return find(longs, name)[0];
    }

    public int[] getInts(String name) {
        return Arrays.stream(find(longs, name)).mapToInt(Math::toIntExact).toArray();
    }

    public int getInt(String name) {
        return Math.toIntExact(getLong(name));
    }

    public boolean getBoolean(String name) {
        return getLong(name) != 0;
    }

    public String[] getStrings(String name) {
        return find(strings, name).clone();
    }

    /** Every array of doubles in the whole checkpoint, by full name, for storing. Do not change the arrays. */
    public SortedMap<String, double[]> allDoubles() {
        return Collections.unmodifiableSortedMap(doubles);
    }

    /** As {@link #allDoubles}, for longs, ints and booleans. */
    public SortedMap<String, long[]> allLongs() {
        return Collections.unmodifiableSortedMap(longs);
    }

    /** As {@link #allDoubles}, for strings. */
    public SortedMap<String, String[]> allStrings() {
        return Collections.unmodifiableSortedMap(strings);
    }

    private <T> T find(Map<String, T> arrays, String name) {
        T values = arrays.get(prefix + name);
        if (values == null) {
            throw new IllegalStateException("the saved state lacks '" + prefix + name + "'");
        }
        return values;
    }
}
