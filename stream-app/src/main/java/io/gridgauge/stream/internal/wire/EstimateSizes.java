package io.gridgauge.stream.internal.wire;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Terminals;

/**
 * About how large a feeder's records will be, before any has been computed. They are mostly numbers, which hardly
 * compress. Readings that have no tag are not counted.
 */
public final class EstimateSizes {
    /** A union's branch and a double. */
    private static final int NUMBER_BYTES = 9;

    private static final int BUS_BYTES = 8 * NUMBER_BYTES + 2;
    private static final int BRANCH_BYTES = 9 * NUMBER_BYTES + 4;
    private static final int MEASUREMENT_BYTES = 28;
    private static final int NODE_BYTES = 8 * NUMBER_BYTES + 12;
    private static final int CURRENT_BYTES = 3 * NUMBER_BYTES + 3;

    private EstimateSizes() {}

    public static long estimate(Feeder feeder) {
        Network network = feeder.network();
        double busId = meanBusId(network);
        return Math.round(network.publishedBusCount() * (BUS_BYTES + busId)
                + network.branches().size() * (BRANCH_BYTES + meanBranchId(network) + 2 * busId)
                + feeder.points().size() * (MEASUREMENT_BYTES + busId));
    }

    /** Zero for a balanced feeder, which has no such record. */
    public static long phases(Feeder feeder) {
        Network network = feeder.network();
        if (!network.multiPhase()) {
            return 0;
        }
        int nodes = Terminals.of(network).count();
        double currents =
                (double) nodes * network.branches().size() / network.buses().size();
        return Math.round(
                nodes * (NODE_BYTES + meanBusId(network)) + currents * (CURRENT_BYTES + meanBranchId(network)));
    }

    private static double meanBusId(Network network) {
        return network.buses().stream()
                .mapToInt(bus -> bus.id().length())
                .average()
                .orElse(0);
    }

    private static double meanBranchId(Network network) {
        return network.branches().stream()
                .mapToInt(branch -> branch.id().length())
                .average()
                .orElse(0);
    }
}
