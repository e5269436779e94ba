package io.gridgauge.estimation.internal.baddata;

import static io.gridgauge.estimation.internal.tuning.Tuning.Plausible.HIGHEST_VM;
import static io.gridgauge.estimation.internal.tuning.Tuning.Plausible.LOWEST_VM;
import static io.gridgauge.estimation.internal.tuning.Tuning.Plausible.NEARLY_ALL;
import static io.gridgauge.estimation.internal.tuning.Tuning.Plausible.TIMES_BUS;
import static io.gridgauge.estimation.internal.tuning.Tuning.Plausible.TIMES_FEEDER;

import io.gridgauge.estimation.Suspect.Cause;
import io.gridgauge.estimation.Warning;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.internal.Connections;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import java.util.List;

/** Checks readings against the nameplates alone, for the mistakes that are made in setting up a feed. */
public final class Plausibility {
    private final Sizes sizes;

    /** By bus: its size, or infinity where a source or a generator holds the voltage. */
    private final double[] busSizes;

    public Plausibility(Network network, Sizes sizes) {
        this.sizes = sizes;
        Connections connections = Connections.of(network);
        busSizes = new double[network.buses().size()];
        for (int c = 0; c < sizes.count(); c++) {
            busSizes[connections.bus(c)] +=
                    sizes.plate(c).role() == Nameplate.Role.PLAIN ? sizes.of(c) : Double.POSITIVE_INFINITY;
        }
    }

    /** Whether a working feeder could give this value, per unit. */
    public boolean allows(int channel, double value) {
        Kind kind = Channel.kind(channel);
        if (kind == Kind.VM) {
            return (value >= LOWEST_VM || Channel.phase(channel) == Phase.N) && value <= HIGHEST_VM;
        }
        if (kind.isAngle() || !sizes.rated()) {
            return true;
        }
        double limit = TIMES_FEEDER * sizes.total();
        if (kind.atBus()) {
            limit = Math.min(limit, Math.max(sizes.total(), TIMES_BUS * busSizes[Channel.index(channel)]));
        }
        return Math.abs(value) <= limit;
    }

    /** Leaves out impossible readings, and warns of their likely cause. */
    public void screen(List<Meter> meters, List<Warning> warnings) {
        int voltages = 0;
        int powers = 0;
        for (Meter meter : meters) {
            if (meter.used() && !allows(meter.channel, meter.value)) {
                meter.fault = Cause.IMPLAUSIBLE;
                voltages += meter.kind() == Kind.VM && meter.value > HIGHEST_VM ? 1 : 0;
                powers += meter.kind() == Kind.VM ? 0 : 1;
            }
        }
        if (powers > 1) {
            powers += screenSmallLoads(meters, powers);
        }
        if (voltages > 0) {
            warnings.add(new Warning(
                    Warning.Kind.WRONG_UNIT,
                    voltages + " voltage reading(s) far above nominal were left out: are volts or kV sent as p.u.?"));
        }
        if (powers > 0) {
            warnings.add(new Warning(
                    Warning.Kind.WRONG_UNIT,
                    powers + " power or current reading(s) far above the nameplates were left out: is kW sent as MW,"
                            + " or is it a cumulative register?"));
        }
        checkLoads(meters, warnings);
    }

    /** When most powers are impossible, the small loads that slipped under the feeder's rating are in that unit too. */
    private int screenSmallLoads(List<Meter> meters, int impossible) {
        List<Meter> alike = meters.stream()
                .filter(meter -> meter.used() && meter.place.bus() >= 0)
                .filter(meter -> Math.abs(meter.value) > TIMES_FEEDER * busSizes[meter.place.bus()])
                .toList();
        if (impossible < alike.size()) {
            return 0;
        }
        alike.forEach(meter -> meter.fault = Cause.IMPLAUSIBLE);
        return alike.size();
    }

    /** Unlisted solar panels turn p around but not q, so both count towards a wrong sign. */
    private void checkLoads(List<Meter> meters, List<Warning> warnings) {
        int loads = 0;
        int reversed = 0;
        int tiny = 0;
        boolean active = false;
        for (Meter meter : meters) {
            double rating = meter.series() >= 0 && meter.used() ? loadRating(meter.series()) : 0;
            if (rating != 0 && meter.value != 0) {
                double share = -meter.target() / rating;
                loads++;
                reversed += share < 0 ? 1 : 0;
                tiny += Math.abs(share) < 1 / (2 * TIMES_BUS) ? 1 : 0;
                active |= meter.series() % 2 == 0;
            }
        }
        if (active && reversed >= Math.max(2, NEARLY_ALL * loads)) {
            warnings.add(new Warning(
                    Warning.Kind.WRONG_SIGN,
                    reversed + " of " + loads
                            + " load readings show export: power is injection, so a load is negative"));
        }
        if (active && tiny >= Math.max(2, NEARLY_ALL * loads)) {
            warnings.add(new Warning(
                    Warning.Kind.WRONG_UNIT,
                    tiny + " of " + loads + " load readings are far below the nameplates: is MW sent as kW?"));
        }
    }

    /** The rated consumption in a series, or zero unless its connection holds loads and nothing else. */
    private double loadRating(int series) {
        Nameplate plate = sizes.plate(series / 2);
        Complex load =
                plate.role() == Nameplate.Role.PLAIN && plate.generation().isZero() ? plate.load() : Complex.ZERO;
        return series % 2 == 0 ? load.re() : load.im();
    }
}
