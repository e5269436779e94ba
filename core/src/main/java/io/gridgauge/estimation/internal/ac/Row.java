package io.gridgauge.estimation.internal.ac;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.TwoPort;
import io.gridgauge.readings.internal.Channel.Kind;

/** One equation in the voltages of a node, or of a branch's two nodes: "this quantity is near this target". */
final class Row {
    final Kind kind;
    final int near;
    final int far;
    private final Complex self;
    private final Complex mutual;

    double target;
    double weight;

    /** The factor of the prior that moves the target one for one, or -1. */
    int factor = -1;

    /** For a current: the row's quantity is its component along this unit phasor. */
    Complex direction = Complex.ONE;

    /** The quantity at the voltages last given to {@link #evaluate}. */
    double value;

    /** Its derivatives there, by the angle and log magnitude of the near node, then of the far one. */
    final double[] gradient = new double[4];

    private Row(Kind kind, int near, int far, Complex self, Complex mutual) {
        this.kind = kind;
        this.near = near;
        this.far = far;
        this.self = self;
        this.mutual = mutual;
    }

    /** A node's voltage magnitude or angle. */
    static Row atNode(Kind kind, int node) {
        return new Row(kind, node, node, Complex.ZERO, Complex.ZERO);
    }

    /** A flow or current into a branch, at an end that is closed and live. */
    static Row atBranch(Kind kind, Circuit circuit, int branch) {
        TwoPort port = circuit.twoPort(branch);
        int from = circuit.fromNode(branch);
        int to = circuit.toNode(branch);
        return kind.atToEnd()
                ? new Row(kind, to, from < 0 ? to : from, port.tt(), port.tf())
                : new Row(kind, from, to < 0 ? from : to, port.ff(), port.ft());
    }

    /** Sets the target and its variance. */
    Row aim(double newTarget, double variance) {
        target = newTarget;
        // The weight enters G times the admittance squared. Beyond this it would swamp all else in double precision.
        double finest = 1e-9 * mutual.abs();
        weight = 1 / Math.max(variance, finest * finest);
        return this;
    }

    boolean isCurrent() {
        return kind == Kind.I_FROM || kind == Kind.I_TO;
    }

    /** The current into the branch at its near end. */
    Complex current(Phasors v) {
        return self.times(new Complex(v.re[near], v.im[near])).plus(mutual.times(new Complex(v.re[far], v.im[far])));
    }

    /** Points the direction along the current at these voltages, and returns that current's magnitude. */
    double alignWithCurrent(Phasors v) {
        Complex current = current(v);
        double size = current.abs();
        direction = size > 0 ? current.times(1 / size) : Complex.ONE;
        return size;
    }

    void evaluate(Phasors v) {
        switch (kind) {
            case VM -> set(v.vm[near], 0, v.vm[near], 0, 0);
            case VA -> set(target + Math.IEEEremainder(v.va[near] - target, 2 * Math.PI), 1, 0, 0, 0);
            default -> evaluateBranch(v);
        }
    }

    private void evaluateBranch(Phasors v) {
        // The current is the sum of a part driven by the near voltage and a part driven by the far one.
        double nearRe = self.re() * v.re[near] - self.im() * v.im[near];
        double nearIm = self.re() * v.im[near] + self.im() * v.re[near];
        double farRe = mutual.re() * v.re[far] - mutual.im() * v.im[far];
        double farIm = mutual.re() * v.im[far] + mutual.im() * v.re[far];
        if (isCurrent()) {
            double re = direction.re(), im = direction.im();
            double nearPart = re * nearRe + im * nearIm, farPart = re * farRe + im * farIm;
            set(nearPart + farPart, im * nearRe - re * nearIm, nearPart, im * farRe - re * farIm, farPart);
            return;
        }
        double pNear = v.re[near] * nearRe + v.im[near] * nearIm;
        double qNear = v.im[near] * nearRe - v.re[near] * nearIm;
        double pFar = v.re[near] * farRe + v.im[near] * farIm;
        double qFar = v.im[near] * farRe - v.re[near] * farIm;
        if (kind == Kind.P_FROM || kind == Kind.P_TO) {
            set(pNear + pFar, -qFar, 2 * pNear + pFar, qFar, pFar);
        } else {
            set(qNear + qFar, pFar, 2 * qNear + qFar, -pFar, qFar);
        }
    }

    private void set(double newValue, double nearAngle, double nearMagnitude, double farAngle, double farMagnitude) {
        value = newValue;
        boolean oneNode = near == far;
        gradient[0] = oneNode ? nearAngle + farAngle : nearAngle;
        gradient[1] = oneNode ? nearMagnitude + farMagnitude : nearMagnitude;
        gradient[2] = oneNode ? 0 : farAngle;
        gradient[3] = oneNode ? 0 : farMagnitude;
    }

    /** How many entries of the gradient are in use. */
    int entries() {
        return near == far ? 2 : 4;
    }

    /** The node of an entry of the gradient; its unknown there is {@code entry % 2}. */
    int node(int entry) {
        return entry < 2 ? near : far;
    }

    /** Adds a multiple of the gradient to a vector of the system's unknowns. */
    void scatter(double times, double[] vector) {
        vector[4 * near] += times * gradient[0];
        vector[4 * near + 1] += times * gradient[1];
        vector[4 * far] += times * gradient[2];
        vector[4 * far + 1] += times * gradient[3];
    }

    /** The gradient times a vector of the system's unknowns. */
    double change(double[] vector) {
        return gradient[0] * vector[4 * near]
                + gradient[1] * vector[4 * near + 1]
                + gradient[2] * vector[4 * far]
                + gradient[3] * vector[4 * far + 1];
    }

    /** Adds this row's share to G. */
    void addTo(SaddleSystem system) {
        for (int a = 0; a < entries(); a++) {
            for (int b = a; b < entries(); b++) {
                system.add(node(a), a % 2, node(b), b % 2, weight * gradient[a] * gradient[b]);
            }
        }
    }
}
