package io.gridgauge.estimation.internal.ac;

import io.gridgauge.estimation.Suspect;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Channel.Kind;
import io.gridgauge.readings.internal.Slice;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Places readings on one circuit. */
final class Meters {
    /** A reading of a dead bus or an open end agrees with the model while it is within so many sigmas of zero. */
    private static final double ZERO_SIGMAS = 6;

    private final Circuit circuit;
    private @Nullable SwitchFlows switchFlows;

    Meters(Circuit circuit) {
        this.circuit = circuit;
    }

    List<Meter> place(Slice slice) {
        List<Meter> meters = new ArrayList<>(slice.size());
        for (int position = 0; position < slice.size(); position++) {
            Meter meter = new Meter(slice, position);
            place(meter, meter.channel);
            meters.add(meter);
        }
        return meters;
    }

    private void place(Meter meter, int channel) {
        Kind kind = Channel.kind(channel);
        int index = Channel.index(channel);
        int node =
                kind.atBus() ? circuit.nodeOf(index) : kind.atToEnd() ? circuit.toNode(index) : circuit.fromNode(index);
        if (node < 0) {
            meter.normalisedResidual = meter.value / meter.sigma;
            if (kind != Kind.VA && Math.abs(meter.normalisedResidual) > ZERO_SIGMAS) {
                meter.fault = Suspect.Cause.UNUSABLE;
            }
        } else if (kind == Kind.P || kind == Kind.Q) {
            meter.series = 2 * index + (kind == Kind.P ? 0 : 1);
        } else if (!kind.atBus() && circuit.fused(index)) {
            placeAtSwitch(meter);
        } else {
            Row row = kind.atBus() ? Row.atNode(kind, node) : Row.atBranch(kind, circuit, index);
            meter.row = row.aim(meter.sign * meter.value, meter.sigma * meter.sigma);
        }
    }

    private void placeAtSwitch(Meter meter) {
        if (switchFlows == null) {
            switchFlows = new SwitchFlows(circuit);
        }
        SwitchFlows.Equivalent same = switchFlows.equivalent(meter.channel).orElse(null);
        if (same == null) {
            meter.expected = Double.NaN;
            meter.fault = Suspect.Cause.UNUSABLE;
        } else {
            meter.sign = same.sign();
            place(meter, same.channel());
        }
    }
}
