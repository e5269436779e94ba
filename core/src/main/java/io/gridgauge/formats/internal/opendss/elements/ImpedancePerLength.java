package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.constants.EarthModel;
import io.gridgauge.formats.internal.opendss.constants.LineConstants;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import java.util.stream.IntStream;

/** The properties that a line shares with a line code: sequence values or matrices, for one unit of length. */
final class ImpedancePerLength {
    private Complex positive = new Complex(0.058, 0.1206);
    private Complex zero = new Complex(0.1784, 0.4047);
    private double positiveNanofarads = 3.4;
    private double zeroNanofarads = 1.6;
    private Complex earthReturn = new Complex(0.01805, 0.155081);

    /** The capacitance is the real part of its matrix. */
    private ComplexMatrix ohms;

    private ComplexMatrix nanofarads;
    int phases = 3;
    double baseHertz;
    double earthOhmMetres = 100;

    /** Whether the sequence values were given last, rather than a matrix. */
    boolean bySequence = true;

    ImpedancePerLength(double baseHertz) {
        this.baseHertz = baseHertz;
        ohms = ComplexMatrix.ofSequences(phases, positive, zero);
        nanofarads = ComplexMatrix.ofSequences(phases, real(positiveNanofarads), real(zeroNanofarads));
    }

    static boolean isSequenceValue(String property) {
        return property.length() == 2 && "rxcb".indexOf(property.charAt(0)) >= 0 && property.charAt(1) <= '1';
    }

    void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        String property = assignment.property();
        switch (property) {
            case "r1" -> positive = new Complex(value.number(), positive.im());
            case "x1" -> positive = new Complex(positive.re(), value.number());
            case "r0" -> zero = new Complex(value.number(), zero.im());
            case "x0" -> zero = new Complex(zero.re(), value.number());
            case "c1" -> positiveNanofarads = value.number();
            case "c0" -> zeroNanofarads = value.number();
            case "b1" -> positiveNanofarads = 1000 * value.number() / (2 * Math.PI * baseHertz);
            case "b0" -> zeroNanofarads = 1000 * value.number() / (2 * Math.PI * baseHertz);
            case "rmatrix", "xmatrix", "cmatrix" -> setMatrix(property, value.symmetricMatrix(phases));
            case "rg" -> earthReturn = new Complex(value.number(), earthReturn.im());
            case "xg" -> earthReturn = new Complex(earthReturn.re(), value.number());
            case "rho" -> earthOhmMetres = value.positive();
            case "basefreq" -> baseHertz = value.positive();
            default -> throw assignment.unsupported();
        }
        bySequence |= isSequenceValue(property);
    }

    private void setMatrix(String property, double[][] given) {
        ComplexMatrix old = ohms;
        switch (property) {
            case "rmatrix" ->
                ohms = ComplexMatrix.of(
                        phases, (i, j) -> new Complex(given[i][j], old.get(i, j).im()));
            case "xmatrix" ->
                ohms = ComplexMatrix.of(
                        phases, (i, j) -> new Complex(old.get(i, j).re(), given[i][j]));
            default -> nanofarads = ComplexMatrix.of(phases, (i, j) -> real(given[i][j]));
        }
        bySequence = false;
    }

    /** Takes a line code's values. */
    void copy(ImpedancePerLength code) {
        if (code.bySequence) {
            positive = code.positive;
            zero = code.zero;
            positiveNanofarads = code.positiveNanofarads;
            zeroNanofarads = code.zeroNanofarads;
        }
        earthReturn = code.earthReturn;
        ohms = code.ohms;
        nanofarads = code.nanofarads;
        phases = code.phases;
        baseHertz = code.baseHertz;
        earthOhmMetres = code.earthOhmMetres;
        bySequence = code.bySequence;
    }

    void makeSwitch() {
        positive = new Complex(1, 1);
        zero = positive;
        positiveNanofarads = 1.1;
        zeroNanofarads = 1;
    }

    void scaleSequenceCapacitance(double factor) {
        positiveNanofarads *= factor;
        zeroNanofarads *= factor;
    }

    /** Makes the matrices of the sequence values. A line of one phase has the positive sequence alone. */
    void deriveMatrices(boolean ofLine) {
        boolean single = ofLine && phases == 1;
        ohms = ComplexMatrix.ofSequences(phases, positive, single ? positive : zero);
        nanofarads = ComplexMatrix.ofSequences(
                phases, real(positiveNanofarads), real(single ? positiveNanofarads : zeroNanofarads));
    }

    /** Takes out a conductor, from 0, as one that is grounded all along. */
    void eliminate(int conductor) {
        ComplexMatrix z = ohms;
        ComplexMatrix c = nanofarads;
        int last = phases - 1;
        int[] order = IntStream.range(0, phases)
                .map(i -> i == last ? conductor : i < conductor ? i : i + 1)
                .toArray();
        ohms = ComplexMatrix.of(phases, (i, j) -> z.get(order[i], order[j])).reduced(last);
        nanofarads = ComplexMatrix.of(last, (i, j) -> c.get(order[i], order[j]));
        phases = last;
    }

    /** At another frequency than the base, the earth's resistance and the depth of its return path change too. */
    LineConstants at(double hertz) {
        double ratio = hertz / baseHertz;
        double logDepth = StrictMath.log(EarthModel.RETURN_DEPTH * Math.sqrt(earthOhmMetres / baseHertz));
        double lessReactance = ratio == 1 ? 0 : earthReturn.im() / logDepth * StrictMath.log(ratio) / 2;
        return new LineConstants(
                ComplexMatrix.of(
                        phases,
                        (i, j) -> new Complex(
                                ohms.get(i, j).re() + earthReturn.re() * (ratio - 1),
                                (ohms.get(i, j).im() - lessReactance) * ratio)),
                ComplexMatrix.of(
                        phases,
                        (i, j) -> new Complex(
                                0, 2e-9 * Math.PI * hertz * nanofarads.get(i, j).re())));
    }

    private static Complex real(double value) {
        return new Complex(value, 0);
    }
}
