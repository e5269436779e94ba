package io.gridgauge.grid.internal.element;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.Port;
import java.util.Arrays;
import java.util.List;

/**
 * A network's per-unit system.
 *
 * @param negligible the largest impedance that counts as none, per unit
 */
record Bases(Network network, Terminals terminals, double negligible) {
    /** An impedance is negligible if all of the network's power would drop less than this across it, per unit. */
    static final double NEGLIGIBLE_DROP = 1e-7;

    static Bases of(Network network) {
        double power = 0;
        for (int bus = 0; bus < network.buses().size(); bus++) {
            power += network.nameplate(bus).injection().abs();
        }
        return new Bases(network, Terminals.of(network), NEGLIGIBLE_DROP / Math.max(1, power));
    }

    int[] terminals(List<Port> ports) {
        return ports.stream().map(terminals::of).flatMapToInt(Arrays::stream).toArray();
    }

    double kv(Port port) {
        return terminals.baseKv(network.busIndex(port.bus()));
    }

    double ohms(Port port) {
        return kv(port) * kv(port) / network.baseMva();
    }

    /** A matrix over the conductors of the ports, from siemens to per unit. */
    ComplexMatrix perUnit(ComplexMatrix siemens, List<Port> ports) {
        double[] kv = ports.stream()
                .flatMapToDouble(port -> port.conductors().stream().mapToDouble(conductor -> kv(port)))
                .toArray();
        return ComplexMatrix.of(
                kv.length, (row, column) -> siemens.get(row, column).times(kv[row] * kv[column] / network.baseMva()));
    }

    /** The inverse of an impedance at a port, in siemens, or that of the least impedance that still counts. */
    ComplexMatrix siemens(ComplexMatrix ohms, Port port) {
        double least = negligible * ohms(port);
        return ohms.largest() < Math.max(least, PhaseLine.LEAST_OHMS)
                ? ComplexMatrix.diagonal(ohms.size(), new Complex(0, -1 / least))
                : ohms.inverse();
    }
}
