package io.gridgauge.stream.internal.web.feeder;

import io.gridgauge.stream.internal.web.feeder.FeederHistory.Sample;
import io.gridgauge.stream.internal.web.feeder.FeederHistory.Series;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;

/**
 * The last steps of like elements, such as a feeder's buses, packed into floats: for each element and quantity, the
 * estimate, its sigma and the reading.
 */
final class RecentSteps<E> {
    private static final int FIELDS = 3;
    private static final int SIGMA = 1;
    private static final int READING = 2;

    /** An element's id, with a conductor's label or an empty one. */
    record ElementId(String id, String phase) {}

    record Column<E>(String quantity, ToDoubleFunction<E> value, ToDoubleFunction<E> sigma) {
        Column(String quantity, ToDoubleFunction<E> value) {
            this(quantity, value, element -> Double.NaN);
        }
    }

    private final Function<E, ElementId> keyOf;
    private final List<Column<E>> columns;
    private final List<String> quantities;
    private final NavigableMap<Instant, float[]> steps = new TreeMap<>();
    private final Map<ElementId, Integer> indexes = new HashMap<>();
    private List<ElementId> keys = List.of();

    RecentSteps(Function<E, ElementId> keyOf, List<Column<E>> columns) {
        this.keyOf = keyOf;
        this.columns = columns;
        quantities = columns.stream().map(Column::quantity).toList();
    }

    /** Adds the newest step. One from an earlier time drops the steps after it, and other elements drop them all. */
    void add(Instant time, List<E> elements, int stepsKept) {
        adopt(elements.stream().map(keyOf).toList());
        float[] packed = new float[offset(elements.size(), 0)];
        Arrays.fill(packed, Float.NaN);
        for (int element = 0; element < elements.size(); element++) {
            for (int column = 0; column < columns.size(); column++) {
                int at = offset(element, column);
                packed[at] = (float) columns.get(column).value.applyAsDouble(elements.get(element));
                packed[at + SIGMA] = (float) columns.get(column).sigma.applyAsDouble(elements.get(element));
            }
        }
        steps.tailMap(time).clear();
        steps.put(time, packed);
        while (steps.size() > stepsKept) {
            steps.pollFirstEntry();
        }
    }

    /** Puts a reading beside its estimate, if that is kept. */
    void addReading(Instant time, ElementId key, String quantity, double value) {
        float[] packed = steps.get(time);
        Integer element = indexes.get(key);
        int column = quantities.indexOf(quantity);
        if (packed != null && element != null && column >= 0) {
            packed[offset(element, column) + READING] = (float) value;
        }
    }

    /** A series for each quantity of each of the element's conductors; none for an unknown id. */
    List<Series> of(String id) {
        List<Series> series = new ArrayList<>();
        for (int element = 0; element < keys.size(); element++) {
            for (int column = 0; column < columns.size() && keys.get(element).id.equals(id); column++) {
                series.add(
                        new Series(quantities.get(column), keys.get(element).phase, samples(offset(element, column))));
            }
        }
        return series;
    }

    private List<Sample> samples(int at) {
        List<Sample> samples = new ArrayList<>();
        steps.forEach((time, packed) ->
                samples.add(new Sample(time, packed[at], packed[at + SIGMA], packed[at + READING], Double.NaN)));
        return samples;
    }

    private void adopt(List<ElementId> newKeys) {
        if (!newKeys.equals(keys)) {
            steps.clear();
            indexes.clear();
            newKeys.forEach(key -> indexes.put(key, indexes.size()));
            keys = newKeys;
        }
    }

    private int offset(int element, int column) {
        return (element * columns.size() + column) * FIELDS;
    }
}
