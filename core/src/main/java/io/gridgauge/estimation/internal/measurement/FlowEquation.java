package io.gridgauge.estimation.internal.measurement;

import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.nodes.Phasors;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.internal.Primitive;
import java.util.Arrays;
import java.util.stream.IntStream;

/**
 * A quantity of the currents that flow into some conductors of an element: their active or reactive power, or the mean
 * of their components along given directions. Each is {@code Σ Re(conj(u) · I)} for some phasors u.
 */
public final class FlowEquation extends MeasurementEquation {
    /** A weight enters G times the admittance squared. A sigma below this share of that would swamp all else. */
    private static final double FINEST = 1e-9;

    /** What is made of the currents. */
    public enum Form {
        ACTIVE,
        REACTIVE,
        /** Along the {@linkplain #direct directions}. */
        CURRENT,
        /** The same, with each direction counted from its conductor's voltage. */
        CURRENT_FROM_VOLTAGE
    }

    public final int element;
    private final Primitive primitive;
    private final int[] conductors;
    private final int[] slots;
    private final double[] directions;
    private final double stiffness;

    /** The slot of the node that a power's voltages count from, or -1 for ground. */
    private int reference = -1;

    private Form form;

    /** Of some conductors, given as rows of the element's primitive admittance. */
    public FlowEquation(NodeLayout layout, int element, int[] conductors, Form form) {
        this(layout.circuit.primitive(element), nodesOf(layout, element), element, conductors, form);
    }

    private FlowEquation(Primitive primitive, int[] ends, int element, int[] conductors, Form form) {
        super(distinct(ends));
        this.primitive = primitive;
        this.element = element;
        this.conductors = conductors;
        this.form = form;
        slots = slots(ends);
        directions = new double[2 * conductors.length];
        int diagonal = conductors[0] * (slots.length + 1);
        stiffness = Math.abs(primitive.g()[diagonal]) + Math.abs(primitive.b()[diagonal]);
    }

    private static int[] nodesOf(NodeLayout layout, int element) {
        int[] terminals = layout.circuit.primitive(element).terminal();
        return IntStream.range(0, terminals.length)
                .map(wire -> layout.circuit.wireNode(element, wire) < 0 ? -1 : layout.node(terminals[wire]))
                .toArray();
    }

    /** Makes a power that of a wattmeter whose voltage coil returns to a neutral, if the element has a wire there. */
    FlowEquation against(int neutral) {
        reference = slots(new int[] {neutral})[0];
        return this;
    }

    public boolean isCurrent() {
        return form == Form.CURRENT || form == Form.CURRENT_FROM_VOLTAGE;
    }

    @Override
    public MeasurementEquation aim(double newTarget, double variance) {
        return super.aim(newTarget, Math.max(variance, FINEST * stiffness * FINEST * stiffness));
    }

    /** Gives all conductors one direction, in the source's reference or counted from their own voltages. */
    public void direct(double radians, boolean fromVoltage) {
        form = fromVoltage ? Form.CURRENT_FROM_VOLTAGE : Form.CURRENT;
        for (int i = 0; i < conductors.length; i++) {
            directions[2 * i] = StrictMath.cos(radians);
            directions[2 * i + 1] = StrictMath.sin(radians);
        }
    }

    /** Points each direction along its current at these voltages, and returns the mean of the currents' magnitudes. */
    public double alignWithCurrents(Phasors voltages) {
        form = Form.CURRENT;
        double sum = 0;
        for (int i = 0; i < conductors.length; i++) {
            Complex current = current(conductors[i], voltages);
            double size = current.abs();
            directions[2 * i] = size > 0 ? current.re() / size : 1;
            directions[2 * i + 1] = size > 0 ? current.im() / size : 0;
            sum += size;
        }
        return sum / conductors.length;
    }

    /** Turns each direction by a right angle, forwards for 1 and backwards for -1. */
    public void turn(int sense) {
        for (int i = 0; i < directions.length; i += 2) {
            double re = directions[i];
            directions[i] = -sense * directions[i + 1];
            directions[i + 1] = sense * re;
        }
    }

    /** The mean of the currents' magnitudes. */
    public double magnitude(Phasors voltages) {
        return Arrays.stream(conductors)
                        .mapToDouble(row -> current(row, voltages).abs())
                        .sum()
                / conductors.length;
    }

    @Override
    public void evaluate(Phasors voltages) {
        Arrays.fill(gradient, 0);
        value = 0;
        for (int i = 0; i < conductors.length; i++) {
            int row = conductors[i];
            Complex u = projection(i, voltages);
            Complex current = current(row, voltages);
            value += u.re() * current.re() + u.im() * current.im();
            for (int column = 0; column < slots.length; column++) {
                double g = primitive.g()[row * slots.length + column],
                        b = primitive.b()[row * slots.length + column];
                addDerivative(slots[column], u.re() * g + u.im() * b, u.im() * g - u.re() * b, voltages);
            }
            if (form == Form.ACTIVE) {
                addDerivative(slots[row], current.re(), current.im(), voltages);
                addDerivative(reference, -current.re(), -current.im(), voltages);
            } else if (form == Form.REACTIVE) {
                addDerivative(slots[row], -current.im(), current.re(), voltages);
                addDerivative(reference, current.im(), -current.re(), voltages);
            }
        }
    }

    /** How the quantity changes when the element draws these further currents, by conductor, at the same voltages. */
    public double changeBy(Complex[] currents, Phasors voltages) {
        double sum = 0;
        for (int i = 0; i < conductors.length; i++) {
            Complex u = projection(i, voltages);
            sum += u.re() * currents[conductors[i]].re() + u.im() * currents[conductors[i]].im();
        }
        return sum;
    }

    private Complex projection(int i, Phasors voltages) {
        int node = slots[conductors[i]] < 0 ? -1 : nodes[slots[conductors[i]]],
                from = reference < 0 ? -1 : nodes[reference];
        Complex voltage = new Complex(voltages.re(node) - voltages.re(from), voltages.im(node) - voltages.im(from));
        Complex direction = new Complex(directions[2 * i], directions[2 * i + 1]).times(1.0 / conductors.length);
        return switch (form) {
            case ACTIVE -> voltage;
            case REACTIVE -> new Complex(voltage.im(), -voltage.re());
            case CURRENT -> direction;
            case CURRENT_FROM_VOLTAGE -> direction.times(voltage).times(1 / Math.max(1e-9, voltage.abs()));
        };
    }

    private Complex current(int row, Phasors voltages) {
        double re = 0, im = 0;
        for (int column = 0; column < slots.length; column++) {
            if (slots[column] >= 0) {
                int node = nodes[slots[column]];
                double g = primitive.g()[row * slots.length + column],
                        b = primitive.b()[row * slots.length + column];
                re += g * voltages.re[node] - b * voltages.im[node];
                im += g * voltages.im[node] + b * voltages.re[node];
            }
        }
        return new Complex(re, im);
    }
}
