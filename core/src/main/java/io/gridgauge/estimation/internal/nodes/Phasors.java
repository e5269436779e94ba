package io.gridgauge.estimation.internal.nodes;

/**
 * The voltages of a layout's nodes. A node's two unknowns are the complex number x in {@code dV = scale · x}: the scale
 * is the voltage itself at a polar node, so that x holds the changes in log magnitude and angle, and 1 near ground.
 */
public final class Phasors {
    public final double[] re;
    public final double[] im;
    private final boolean[] polar;

    public Phasors(NodeLayout layout) {
        re = new double[layout.size];
        im = new double[layout.size];
        polar = layout.polar;
    }

    /** The real part of a node's voltage; 0 for ground, which is node -1. */
    public double re(int node) {
        return node < 0 ? 0 : re[node];
    }

    public double im(int node) {
        return node < 0 ? 0 : im[node];
    }

    public double scaleRe(int node) {
        return polar[node] ? re[node] : 1;
    }

    public double scaleIm(int node) {
        return polar[node] ? im[node] : 0;
    }

    public boolean polar(int node) {
        return polar[node];
    }

    public double magnitude(int node) {
        return Math.sqrt(re[node] * re[node] + im[node] * im[node]);
    }

    /** The strict functions give the same bits on every machine, which a feeder that moves between instances needs. */
    public double angle(int node) {
        return StrictMath.atan2(im[node], re[node]);
    }

    /**
     * Takes a step in a node's unknowns. It goes straight and not along an arc, so that the currents move just as the
     * linearisation foretold: an ungrounded part would turn the least error in them into a large shift against ground.
     */
    public void move(int node, double turn, double stretch) {
        double scaleRe = scaleRe(node), scaleIm = scaleIm(node);
        re[node] += scaleRe * stretch - scaleIm * turn;
        im[node] += scaleIm * stretch + scaleRe * turn;
    }

    public void copy(Phasors other) {
        System.arraycopy(other.re, 0, re, 0, re.length);
        System.arraycopy(other.im, 0, im, 0, im.length);
    }

    public void setNoLoad(NodeLayout layout) {
        for (int node = 0; node < layout.circuit.nodeCount(); node++) {
            double magnitude = layout.circuit.startVm(node), angle = layout.circuit.startVa(node);
            re[layout.meterNodes + node] = magnitude * StrictMath.cos(angle);
            im[layout.meterNodes + node] = magnitude * StrictMath.sin(angle);
        }
    }

    /** The real parts and then the imaginary parts of the circuit's own nodes. */
    public double[] toArray(NodeLayout layout) {
        int count = layout.circuit.nodeCount();
        double[] both = new double[2 * count];
        System.arraycopy(re, layout.meterNodes, both, 0, count);
        System.arraycopy(im, layout.meterNodes, both, count, count);
        return both;
    }

    public void set(NodeLayout layout, double[] both) {
        int count = layout.circuit.nodeCount();
        System.arraycopy(both, 0, re, layout.meterNodes, count);
        System.arraycopy(both, count, im, layout.meterNodes, count);
    }
}
