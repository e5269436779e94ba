package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.grid.InputException;
import java.util.Arrays;
import java.util.stream.IntStream;

/** An XYCurve: straight lines between its points, continued beyond the ends. */
final class DssCurve {
    private final NumberFiles files;
    private int points = Integer.MAX_VALUE;
    private double[] x = {};
    private double[] y = {};

    private DssCurve(ScriptObject object, CircuitSnapshot snapshot) {
        files = new NumberFiles(snapshot.files);
        object.replay(snapshot.moment(), this::set);
        points = Math.min(points, x.length);
        if (points == 0 || y.length < points) {
            throw new InputException("it needs a y for each x").at(object.place());
        }
    }

    static DssCurve named(Assignment assignment, CircuitSnapshot snapshot) {
        ScriptObject object = snapshot.named(ObjectClass.XYCURVE, assignment.value(), assignment);
        return snapshot.shared(object, snapshot.moment(), DssCurve.class, () -> new DssCurve(object, snapshot));
    }

    private void set(Assignment assignment) {
        switch (assignment.property()) {
            case "npts" -> points = assignment.value().integer(1, Integer.MAX_VALUE);
            case "xarray" -> x = files.list(assignment);
            case "yarray" -> y = files.list(assignment);
            case "points" -> {
                double[] pairs = files.list(assignment);
                x = IntStream.range(0, pairs.length / 2)
                        .mapToDouble(i -> pairs[2 * i])
                        .toArray();
                y = IntStream.range(0, pairs.length / 2)
                        .mapToDouble(i -> pairs[2 * i + 1])
                        .toArray();
            }
            case "csvfile", "sngfile", "dblfile" -> {
                x = files.column(assignment, 0, 2);
                y = files.column(assignment, 1, 2);
            }
            default -> throw assignment.unsupported();
        }
    }

    double at(double value) {
        if (points == 1) {
            return y[0];
        }
        int found = Arrays.binarySearch(x, 0, points, value);
        int upper = Math.max(1, Math.min(points - 1, found < 0 ? -found - 1 : found));
        double run = x[upper] - x[upper - 1];
        return run == 0 ? y[upper] : y[upper - 1] + (y[upper] - y[upper - 1]) * (value - x[upper - 1]) / run;
    }
}
