package io.gridgauge.grid.internal;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.internal.model.PhaseBranch;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.SequenceBranch;
import io.gridgauge.grid.internal.model.Winding;

/** Copies branches with the end that is at one bus moved to another. */
record BranchEnds(String bus, String newBus) {
    Branch moved(Branch old) {
        String from = moved(old.from()), to = moved(old.to());
        if (old instanceof Branch.Transformer t) {
            return new Branch.Transformer(
                    t.id(),
                    from,
                    to,
                    t.section(),
                    t.rating(),
                    t.closed(),
                    t.fromRatio(),
                    t.toRatio(),
                    t.shiftDeg(),
                    t.tapChanger());
        }
        return old instanceof Branch.Switch
                ? new Branch.Switch(old.id(), from, to, old.section(), old.rating(), old.closed())
                : new Branch.Line(old.id(), from, to, old.section(), old.rating(), old.closed());
    }

    PhaseBranch moved(PhaseBranch branch) {
        if (branch instanceof PhaseLine old) {
            return new PhaseLine(
                    old.id(),
                    moved(old.from()),
                    moved(old.to()),
                    old.ohms(),
                    old.siemens(),
                    old.amperes(),
                    old.isSwitch(),
                    old.closed(),
                    old.parted());
        }
        if (branch instanceof PhaseTransformer old) {
            return new PhaseTransformer(
                    old.id(),
                    old.windings().stream().map(this::moved).toList(),
                    old.reactancesPercent(),
                    old.magnetisingPercent(),
                    old.antiFloatPpm(),
                    old.leading(),
                    old.taps(),
                    old.closed(),
                    old.parted());
        }
        SequenceBranch old = (SequenceBranch) branch;
        return new SequenceBranch(moved(old.positive()), old.zeroSeries(), old.zeroFromShunt(), old.zeroToShunt());
    }

    private Winding moved(Winding old) {
        return new Winding(
                moved(old.port()),
                old.wiring(),
                old.kv(),
                old.kva(),
                old.resistancePercent(),
                old.tap(),
                old.groundingOhms());
    }

    private Port moved(Port old) {
        return new Port(moved(old.bus()), old.conductors());
    }

    private String moved(String end) {
        return end.equals(bus) ? newBus : end;
    }
}
