package io.gridgauge.stream.internal.web.diagram;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Network;
import io.gridgauge.stream.internal.metrics.BusLink;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.stream.IntStream;

/**
 * A breadth-first forest over all of a network's buses, grown from its sources. It follows the branches that are
 * normally closed, and takes an open one only to a bus that nothing else reaches.
 */
final class SpanningTree {
    private final Network network;
    private final List<List<Integer>> linksAt;
    private final BitSet sources = new BitSet();
    private final List<BusLink> links;
    private final BitSet followed = new BitSet();
    private final int[] parent;
    private final int[] supplyBranch;
    private final int[] depth;
    private final List<Integer> order = new ArrayList<>();
    private int grown;
    private int openedFrom;

    SpanningTree(Network network) {
        this.network = network;
        int buses = network.buses().size();
        parent = new int[buses];
        supplyBranch = new int[buses];
        links = BusLink.of(network);
        depth = new int[buses];
        Arrays.fill(depth, -1);
        linksAt = IntStream.range(0, buses)
                .<List<Integer>>mapToObj(bus -> new ArrayList<>())
                .toList();
        readNetwork();
        sources.stream().forEach(source -> reach(source, -1));
        grow();
        for (int bus = 0; bus < buses; bus++) {
            if (depth[bus] < 0) {
                reach(bus, -1);
                grow();
            }
        }
    }

    /** Every bus, each after its parent. */
    List<Integer> order() {
        return order;
    }

    /** The next bus towards the root; -1 for a root. */
    int parent(int bus) {
        return parent[bus];
    }

    /** The branch from its parent, for a bus that has one. */
    int supplyBranch(int bus) {
        return supplyBranch[bus];
    }

    int depth(int bus) {
        return depth[bus];
    }

    boolean isSource(int bus) {
        return sources.get(bus);
    }

    List<BusLink> links() {
        return links;
    }

    boolean contains(int link) {
        return followed.get(link);
    }

    private void readNetwork() {
        for (int link = 0; link < links.size(); link++) {
            linksAt.get(links.get(link).from()).add(link);
            linksAt.get(links.get(link).to()).add(link);
        }
        network.appliances().stream()
                .filter(Appliance.Source.class::isInstance)
                .forEach(source -> sources.set(network.busIndex(source.bus())));
    }

    private void grow() {
        while (openedFrom < order.size()) {
            while (grown < order.size()) {
                follow(order.get(grown++), false);
            }
            follow(order.get(openedFrom++), true);
        }
    }

    private void follow(int bus, boolean openOnes) {
        for (int index : linksAt.get(bus)) {
            BusLink link = links.get(index);
            int other = link.from() + link.to() - bus;
            if (depth[other] < 0 && link.open() == openOnes) {
                followed.set(index);
                supplyBranch[other] = link.branch();
                reach(other, bus);
            }
        }
    }

    private void reach(int bus, int from) {
        parent[bus] = from;
        depth[bus] = from < 0 ? 0 : depth[from] + 1;
        order.add(bus);
    }
}
