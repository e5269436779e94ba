package io.gridgauge.estimation.internal.ac;

import io.gridgauge.grid.internal.Circuit;

/** The node voltages of one circuit, in polar and rectangular form. */
final class Phasors {
    final double[] vm;
    final double[] va;
    final double[] re;
    final double[] im;

    Phasors(int nodes) {
        vm = new double[nodes];
        va = new double[nodes];
        re = new double[nodes];
        im = new double[nodes];
    }

    void set(int node, double magnitude, double angle) {
        vm[node] = magnitude;
        va[node] = angle;
        // The strict functions give the same bits on every machine, which a feeder that moves between instances needs.
        re[node] = magnitude * StrictMath.cos(angle);
        im[node] = magnitude * StrictMath.sin(angle);
    }

    /** Turns a node's voltage by an angle, and stretches it by a share of its magnitude. */
    void move(int node, double turn, double stretch) {
        if (Math.abs(turn) > 0.02) {
            set(node, vm[node] * (1 + stretch), va[node] + turn);
            return;
        }
        // For so small a turn these series are exact to the last digit, and many times faster.
        double t2 = turn * turn;
        double cos = (1 + stretch) * (1 - t2 * (1.0 / 2 - t2 * (1.0 / 24 - t2 * (1.0 / 720))));
        double sin = (1 + stretch) * turn * (1 - t2 * (1.0 / 6 - t2 * (1.0 / 120 - t2 * (1.0 / 5040))));
        double oldRe = re[node];
        re[node] = oldRe * cos - im[node] * sin;
        im[node] = oldRe * sin + im[node] * cos;
        vm[node] *= 1 + stretch;
        va[node] += turn;
    }

    void copy(Phasors other) {
        System.arraycopy(other.vm, 0, vm, 0, vm.length);
        System.arraycopy(other.va, 0, va, 0, va.length);
        System.arraycopy(other.re, 0, re, 0, re.length);
        System.arraycopy(other.im, 0, im, 0, im.length);
    }

    void setNoLoad(Circuit circuit) {
        for (int node = 0; node < vm.length; node++) {
            set(node, circuit.startVm(node), circuit.startVa(node));
        }
    }
}
