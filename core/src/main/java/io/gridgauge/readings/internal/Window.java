package io.gridgauge.readings.internal;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * The slices of the last closed steps, consecutive in time. Position 0 is the oldest. Methods only read it.
 *
 * <p>While a feeder gets late readings, the steps before the window are kept too, for {@link #sliceAt}.
 */
public final class Window {
    private final int capacity;

    /** Those before the window, then those in it. */
    private final List<Slice> slices = new ArrayList<>();

    private final NavigableSet<Long> revised = new TreeSet<>();
    private List<Note> notes = List.of();

    public Window(int capacity) {
        this.capacity = capacity;
    }

    /** The most slices that it holds: the T of the tensor. */
    public int capacity() {
        return capacity;
    }

    public int size() {
        return Math.min(capacity, slices.size());
    }

    public Slice slice(int position) {
        return slices.get(slices.size() - size() + position);
    }

    public Slice newest() {
        return slices.get(slices.size() - 1);
    }

    /** The positions, ascending, of the older slices that late readings have changed since the previous step. */
    public int[] revised() {
        if (revised.isEmpty()) {
            return new int[0];
        }
        long first = slice(0).step();
        return revised.tailSet(first).stream()
                .mapToInt(step -> (int) (step - first))
                .toArray();
    }

    /** The steps, ascending, that late readings have changed since the previous step, in the window or before it. */
    public long[] revisedSteps() {
        return revised.stream().mapToLong(step -> step).toArray();
    }

    /**
     * All that is kept of a closed step, on time and late; null if nothing is. A step that had left the window when the
     * feeder's first late readings came has only its late values.
     */
    public @Nullable Slice sliceAt(long step) {
        long index = slices.isEmpty() ? -1 : step - slices.get(0).step();
        return index >= 0 && index < slices.size() ? slices.get((int) index) : null;
    }

    /** What the newest step's estimate is to warn of. */
    public List<Note> notes() {
        return notes;
    }

    /** Appends the next step's slice, and drops the oldest if the window is full. */
    public void push(Slice slice) {
        push(slice, capacity);
    }

    /** Appends the next step's slice, and keeps this many in all, which is no fewer than the capacity. */
    public void push(Slice slice, int kept) {
        slices.add(slice);
        while (slices.size() > kept) {
            revised.remove(slices.remove(0).step());
        }
    }

    /** Puts consecutive slices before the oldest that is kept. */
    public void prepend(List<Slice> earlier) {
        slices.addAll(0, earlier);
    }

    /** Replaces a slice, and lists it in {@link #revised()}. */
    public void revise(int position, Slice slice) {
        slices.set(slices.size() - size() + position, slice);
        revised.add(slice.step());
    }

    /** Replaces the slice of a step that is kept, and lists it in {@link #revisedSteps()} if it says anything new. */
    public void replace(Slice slice, boolean changed) {
        slices.set((int) (slice.step() - slices.get(0).step()), slice);
        if (changed) {
            revised.add(slice.step());
        }
    }

    public void setNotes(List<Note> newNotes) {
        notes = List.copyOf(newNotes);
    }

    /** Empties {@link #revised()} and {@link #revisedSteps()}, once a method has seen them. */
    public void clearRevised() {
        revised.clear();
    }

    public void clear() {
        slices.clear();
        revised.clear();
        notes = List.of();
    }
}
