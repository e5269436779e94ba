package io.gridgauge.readings.internal;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The slices of the last closed steps, consecutive in time. Position 0 is the oldest. Methods only read it. */
public final class Window {
    private final int capacity;
    private final List<Slice> slices = new ArrayList<>();
    private BitSet revised = new BitSet();

    public Window(int capacity) {
        this.capacity = capacity;
    }

    /** The most slices that it holds: the T of the tensor. */
    public int capacity() {
        return capacity;
    }

    public int size() {
        return slices.size();
    }

    public Slice slice(int position) {
        return slices.get(position);
    }

    public Slice newest() {
        return slices.get(slices.size() - 1);
    }

    /** The positions, ascending, of the older slices that late readings have changed since the previous step. */
    public int[] revised() {
        return revised.stream().toArray();
    }

    /** The steps, ascending, that late readings have changed since the previous step, in the window or before it. */
    public long[] revisedSteps() {
        return revised.stream()
                .mapToLong(position -> slices.get(position).step())
                .toArray();
    }

    /** All that has been read of a closed step, on time and late; null if the step is not kept. */
    public @Nullable Slice sliceAt(long step) {
        long position = slices.isEmpty() ? -1 : step - slices.get(0).step();
        return position >= 0 && position < slices.size() ? slices.get((int) position) : null;
    }

    /** What the newest step's estimate is to warn of. */
    public List<Note> notes() {
        return List.of();
    }

    /** Appends the next step's slice, and drops the oldest if the window is full. */
    public void push(Slice slice) {
        if (slices.size() == capacity) {
            slices.remove(0);
            revised = revised.get(1, capacity);
        }
        slices.add(slice);
    }

    /** Replaces a slice, and lists it in {@link #revised()}. */
    public void revise(int position, Slice slice) {
        slices.set(position, slice);
        revised.set(position);
    }

    /** Empties {@link #revised()}, once a method has seen it. */
    public void clearRevised() {
        revised.clear();
    }

    public void clear() {
        slices.clear();
        revised.clear();
    }
}
