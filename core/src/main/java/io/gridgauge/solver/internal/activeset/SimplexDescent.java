package io.gridgauge.solver.internal.activeset;

import io.gridgauge.solver.internal.atoms.Vectors;

/**
 * The simplex descent oracle, SiDO. A step projects the scores onto the simplex's plane and follows that direction to
 * the boundary, dropping an atom, if that is no worse than staying; otherwise it stops at the line's minimum.
 *
 * <p>Successive steps on one face are made conjugate. Each then gains at least as much as the plain projected gradient
 * would, which is all that BCG's analysis asks of the oracle, and far fewer are needed.
 */
final class SimplexDescent {
    private final ActiveSet active;
    private final double[] direction;
    private final double[] bent;

    /** The squared norm of the last projected gradient on this face; infinite on a new face. */
    private double lastNorm = Double.POSITIVE_INFINITY;

    private int lastPoints;

    SimplexDescent(ActiveSet active) {
        this.active = active;
        direction = new double[active.size() + 1];
        bent = new double[active.size() + 1];
    }

    /** Takes one step, or returns false if rounding leaves no direction of descent. */
    boolean step() {
        int points = chooseDirection();
        double[] weights = active.weights;
        double slope = -Vectors.dot(direction, active.scores, points);
        int blocking = firstToEmpty(points);
        if (blocking < 0 || !(slope > 0)) {
            return false;
        }
        active.matrix.multiply(direction, bent);
        double bend = Vectors.dot(direction, bent, active.size());
        double toBoundary = weights[blocking] / -direction[blocking];
        boolean drop = toBoundary * bend <= 2 * slope;
        double step = drop ? toBoundary : slope / bend;
        for (int k = 0; k < points; k++) {
            weights[k] = Math.max(0, weights[k] + step * direction[k]);
        }
        Vectors.add(active.scores, step, bent, active.size());
        if (drop) {
            weights[blocking] = 0;
            lastNorm = Double.POSITIVE_INFINITY;
        }
        active.dropUnused();
        return true;
    }

    /** Returns how many points move: the atoms, and the centre if it has weight or should gain some. */
    private int chooseDirection() {
        int size = active.size();
        double[] scores = active.scores;
        double total = 0;
        for (int k = 0; k < size; k++) {
            total += scores[k];
        }
        int points = active.weights[size] > 0 || total > 0 ? size + 1 : size;
        double mean = total / points;
        double norm = 0;
        for (int k = 0; k < points; k++) {
            norm += (scores[k] - mean) * (scores[k] - mean);
        }
        double memory = points == lastPoints ? norm / lastNorm : 0;
        double drift = 0;
        for (int k = 0; k < points; k++) {
            direction[k] = mean - scores[k] + memory * direction[k];
            drift += direction[k] / points;
        }
        // Rounding must not tilt the direction out of the plane: a long step would leave the ball.
        for (int k = 0; k < points; k++) {
            direction[k] -= drift;
        }
        lastNorm = norm;
        lastPoints = points;
        return points;
    }

    private int firstToEmpty(int points) {
        int first = -1;
        double shortest = Double.POSITIVE_INFINITY;
        for (int k = 0; k < points; k++) {
            if (direction[k] < 0 && active.weights[k] < shortest * -direction[k]) {
                shortest = active.weights[k] / -direction[k];
                first = k;
            }
        }
        return first;
    }
}
