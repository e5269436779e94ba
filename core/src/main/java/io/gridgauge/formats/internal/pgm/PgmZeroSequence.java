package io.gridgauge.formats.internal.pgm;

import static io.gridgauge.formats.internal.pgm.PgmReader.MEGA;

import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.formats.internal.network.PerUnit;
import io.gridgauge.formats.internal.network.PhaseExpansion;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.SequenceBranch;
import java.util.List;

/** Gives the branches and shunts of a dataset what power-grid-model's asymmetric calculation adds to them. */
final class PgmZeroSequence {
    /** The share of a transformer's impedance that its zigzag winding has in the zero sequence. */
    private static final double ZIGZAG_SHARE = 0.1;

    /** In the order of power-grid-model's numbers. */
    private enum WindingType {
        WYE,
        GROUNDED_WYE,
        DELTA,
        ZIGZAG,
        GROUNDED_ZIGZAG
    }

    /** One side of a transformer, with three times its grounding impedance, per unit of the transformer's section. */
    private record Side(WindingType type, Complex grounding) {}

    private final PhaseExpansion phases;

    private PgmZeroSequence(PhaseExpansion phases) {
        this.phases = phases;
    }

    static void addTo(PhaseExpansion phases, Dataset dataset) {
        PgmZeroSequence zero = new PgmZeroSequence(phases);
        dataset.each("line", zero::line);
        dataset.each("asym_line", zero::asymLine);
        dataset.each("transformer", zero::twoWinding);
        dataset.each("three_winding_transformer", zero::threeWinding);
        dataset.each("generic_branch", (id, row) -> {
            throw new InputException("it has no zero sequence, so the file can be read only as balanced");
        });
        dataset.each(
                "shunt",
                (id, row) -> phases.zeroSequence(
                        id, row.flag("status", true) ? row.complex("g0", "b0") : row.complexOrZero("g0", "b0")));
    }

    private void line(String id, JsonRow row) {
        Branch line = phases.branch(id);
        if (line != null) {
            Complex siemens =
                    new Complex(row.number("tan0", 0), 1).times(PgmReader.RADIANS_PER_SECOND * row.number("c0"));
            phases.zeroSequence(line, row.complex("r0", "x0"), siemens);
        }
    }

    private void asymLine(String id, JsonRow row) {
        Branch line = phases.branch(id);
        if (line != null) {
            AsymLine matrices = AsymLine.of(row);
            phases.replace(new PhaseLine(
                    id,
                    Port.of(line.from(), 1, 2, 3),
                    Port.of(line.to(), 1, 2, 3),
                    matrices.ohms(),
                    matrices.siemens(),
                    line.rating().fromAmperes(),
                    false,
                    line.closed(),
                    List.of()));
        }
    }

    private void twoWinding(String id, JsonRow row) {
        if (phases.branch(id) instanceof Branch.Transformer unit) {
            double mva = row.positive("sn") / MEGA;
            double i0 = row.number("i0", 0);
            double p0 = row.number("p0", 0);
            double i0Zero = row.number("i0_zero_sequence", i0);
            // Unless it is stated, the loss is the iron's plus that of the larger magnetising current in the copper.
            double p0Zero = row.number("p0_zero_sequence", p0 + row.number("pk") * (i0Zero * i0Zero - i0 * i0));
            add(
                    unit,
                    new Side(type(row, "winding_from"), grounding(row, "from", unit, End.FROM)),
                    new Side(type(row, "winding_to"), grounding(row, "to", unit, End.TO)),
                    PerUnit.magnetising(i0Zero * mva, p0Zero / MEGA, 1));
        }
    }

    /** The star point is wound as side 1 is, which is joined to it by a unit of two grounded wyes. */
    private void threeWinding(String id, JsonRow row) {
        for (int side = 1; side <= 3; side++) {
            if (phases.branch(PgmTransformers.windingId(id, side)) instanceof Branch.Transformer arm) {
                WindingType outer = side == 1 ? WindingType.GROUNDED_WYE : type(row, "winding_" + side);
                WindingType inner = side == 1 ? WindingType.GROUNDED_WYE : type(row, "winding_1");
                add(
                        arm,
                        new Side(outer, grounding(row, "" + side, arm, End.FROM)),
                        new Side(inner, Complex.ZERO),
                        arm.section().fromShunt().times(2));
            }
        }
    }

    private void add(Branch.Transformer unit, Side from, Side to, Complex magnetising) {
        Complex leakage = unit.section().series();
        phases.replace(
                (from.type() == WindingType.GROUNDED_WYE && to.type() == WindingType.GROUNDED_WYE)
                        ? SequenceBranch.of(unit, leakage.plus(from.grounding()).plus(to.grounding()), magnetising)
                        : new SequenceBranch(
                                unit,
                                Complex.ZERO,
                                toGround(from, to, leakage, magnetising),
                                toGround(to, from, leakage, magnetising)));
    }

    private static Complex toGround(Side side, Side other, Complex leakage, Complex magnetising) {
        if (side.type() == WindingType.GROUNDED_ZIGZAG) {
            return leakage.times(ZIGZAG_SHARE).plus(side.grounding()).inverse();
        }
        if (side.type() != WindingType.GROUNDED_WYE) {
            return Complex.ZERO;
        }
        Complex winding = other.type() == WindingType.DELTA ? magnetising.plus(leakage.inverse()) : magnetising;
        return winding.isZero()
                ? winding
                : winding.inverse().plus(side.grounding()).inverse();
    }

    private Complex grounding(JsonRow row, String side, Branch.Transformer unit, End end) {
        TapChanger changer = unit.tapChanger();
        double ratio = end == End.FROM ? unit.fromRatio() : unit.toRatio();
        if (changer != null && changer.end() == end) {
            ratio *= changer.factor(changer.position()).abs();
        }
        return row.complexOrZero("r_grounding_" + side, "x_grounding_" + side)
                .times(3 / (phases.baseOhms(unit.bus(end)) * ratio * ratio));
    }

    private static WindingType type(JsonRow row, String name) {
        long number = Long.parseLong(row.id(name));
        if (number < 0 || number >= WindingType.values().length) {
            throw new InputException(name + " must be from 0 to 4, not " + number);
        }
        return WindingType.values()[(int) number];
    }
}
