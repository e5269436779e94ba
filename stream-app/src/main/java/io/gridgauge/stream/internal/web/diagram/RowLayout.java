package io.gridgauge.stream.internal.web.diagram;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Gives each bus of a tree its row in a one-line diagram whose columns are depths. The longest path runs straight as
 * the trunk, and its laterals go above or below it, each in the nearest free row. Laterals are placed from the far end
 * towards the source, so no two lines cross.
 */
final class RowLayout {
    private final SpanningTree tree;
    private final List<List<Integer>> children;
    private final int[] height;
    private final int[] rows;

    private RowLayout(SpanningTree tree) {
        this.tree = tree;
        int buses = tree.order().size();
        children = IntStream.range(0, buses)
                .<List<Integer>>mapToObj(bus -> new ArrayList<>())
                .toList();
        height = new int[buses];
        rows = new int[buses];
        for (int i = buses - 1; i >= 0; i--) {
            measure(tree.order().get(i));
        }
    }

    /** The rows by bus index, from 0 at the top. Separate trees lie one below the other. */
    static int[] of(SpanningTree tree) {
        RowLayout layout = new RowLayout(tree);
        int top = 0;
        for (int bus : tree.order()) {
            if (tree.parent(bus) < 0) {
                top = layout.placeTree(bus, top) + 1;
            }
        }
        return layout.rows;
    }

    /** Sorts a bus's children, the longest first, once they have all been measured. */
    private void measure(int bus) {
        children.get(bus).sort(Comparator.comparingInt(child -> -height[child]));
        int parent = tree.parent(bus);
        if (parent >= 0) {
            children.get(parent).add(bus);
            height[parent] = Math.max(height[parent], height[bus] + 1);
        }
    }

    /** Places a tree from row {@code top} down, and returns its last row. */
    private int placeTree(int root, int top) {
        Side above = new Side(height[root] + 1);
        Side below = new Side(height[root] + 1);
        Deque<Integer> laterals = new ArrayDeque<>();
        List<Integer> trunk = pathFrom(root, laterals);
        for (int lateral : laterals) {
            (above.buses.size() < below.buses.size() ? above : below).place(lateral);
        }
        int trunkRow = top + above.extent();
        trunk.forEach(bus -> rows[bus] = trunkRow);
        above.buses.forEach(bus -> rows[bus] = trunkRow - rows[bus]);
        below.buses.forEach(bus -> rows[bus] = trunkRow + rows[bus]);
        return trunkRow + below.extent();
    }

    /** The longest path down from a bus. The laterals that leave it are pushed, so that the farthest ends on top. */
    private List<Integer> pathFrom(int first, Deque<Integer> laterals) {
        List<Integer> path = new ArrayList<>(List.of(first));
        for (List<Integer> next = children.get(first); !next.isEmpty(); next = children.get(next.get(0))) {
            path.add(next.get(0));
            next.subList(1, next.size()).forEach(laterals::push);
        }
        return path;
    }

    /** One side of a trunk, where rows count away from it. */
    private final class Side {
        private final int[] lastRowUsed;
        private final List<Integer> buses = new ArrayList<>();

        Side(int columns) {
            lastRowUsed = new int[columns];
        }

        void place(int lateral) {
            Deque<Integer> waiting = new ArrayDeque<>(List.of(lateral));
            while (!waiting.isEmpty()) {
                List<Integer> path = pathFrom(waiting.pop(), waiting);
                int from = tree.depth(path.get(0)) - 1;
                int to = from + path.size() + 1;
                int row = Arrays.stream(lastRowUsed, from, to).max().orElseThrow() + 1;
                Arrays.fill(lastRowUsed, from, to, row);
                path.forEach(bus -> rows[bus] = row);
                buses.addAll(path);
            }
        }

        int extent() {
            return Arrays.stream(lastRowUsed).max().orElseThrow();
        }
    }
}
