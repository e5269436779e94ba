package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.Complex;
import java.util.Optional;

/** A LoadShape. It bears on a snapshot only if it is in actual kW, so only then are its numbers and files read. */
final class DssLoadShape {
    private final NumberFiles files;
    private final boolean actual;
    private int points = Integer.MAX_VALUE;
    private boolean timed;
    private double[] active = {};
    private double[] reactive = {};
    private double base;
    private Complex peak = Complex.ONE;

    DssLoadShape(ScriptObject object, int moment, CircuitSnapshot snapshot) {
        files = new NumberFiles(snapshot.files);
        // Normalising a shape turns it into multiples.
        actual = object.assignments(moment).stream()
                .filter(each -> each.property().equals("useactual") || normalises(each))
                .reduce((earlier, later) -> later)
                .filter(last -> !normalises(last) && object.value("useactual", moment, ScriptValue::yes, false))
                .isPresent();
        if (actual) {
            object.replay(moment, this::set);
        }
    }

    private static boolean normalises(Assignment assignment) {
        return assignment.property().equals("action")
                && assignment.value().word().startsWith("n");
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        int first = timed ? 1 : 0;
        switch (assignment.property()) {
            case "npts" -> points = value.integer(1, Integer.MAX_VALUE);
            case "interval", "sinterval", "minterval" -> timed = value.number() == 0;
            case "mult", "pmult" -> take(files.list(assignment), reactive);
            case "qmult" -> take(active, files.list(assignment));
            case "csvfile", "sngfile", "dblfile" -> take(files.column(assignment, first, first + 1), reactive);
            case "pqcsvfile" ->
                take(files.column(assignment, first, first + 2), files.column(assignment, first + 1, first + 2));
            case "pmax" -> peak = new Complex(value.number(), peak.im());
            case "qmax" -> peak = new Complex(peak.re(), value.number());
            case "pbase" -> base = value.number();
            case "action" -> {
                if (normalises(assignment)) {
                    peak = peak.times(1 / (base > 0 ? base : Math.abs(peak.re())));
                }
            }
            case "useactual" -> value.yes();
            default -> throw assignment.unsupported();
        }
    }

    /** The peak is the active power of the largest size, with the reactive power at that time. */
    private void take(double[] p, double[] q) {
        active = p;
        reactive = q;
        int largest = 0;
        for (int i = 1; i < Math.min(points, p.length); i++) {
            largest = Math.abs(p[i]) > Math.abs(p[largest]) ? i : largest;
        }
        peak = new Complex(largest < p.length ? p[largest] : 0, largest < q.length ? q[largest] : 0);
    }

    /** In kW and kvar. */
    Optional<Complex> actualPeak() {
        // Only the peak is needed from here on, and a circuit may have thousands of long shapes.
        active = new double[0];
        reactive = active;
        return actual ? Optional.of(peak) : Optional.empty();
    }
}
