package io.gridgauge.solver.internal;

import io.gridgauge.solver.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.function.ToDoubleFunction;

/**
 * An independent solver for tiny problems: accelerated projected gradient descent on the weights of every vertex. It
 * sees only the objective's values.
 */
final class AllVertices {
    private static final int ITERATIONS = 4_000;

    private AllVertices() {}

    static double minimum(Shape shape, double radius, ToDoubleFunction<double[][]> quadratic) {
        List<double[][]> vertices = Problems.vertices(shape);
        int count = vertices.size();
        double[][] zero = new double[shape.times()][shape.sliceSize()];
        double[][] atZero = Problems.centralDifferences(quadratic, zero);
        double[] linear = vertices.stream()
                .mapToDouble(v -> radius * Problems.dot(v, atZero))
                .toArray();
        double[][] hessian = new double[count][count];
        double lipschitz = 0;
        for (int k = 0; k < count; k++) {
            double[][] atVertex = Problems.centralDifferences(quadratic, vertices.get(k));
            Arrays.setAll(hessian[k], l -> radius * (radius * Problems.dot(vertices.get(l), atVertex) - linear[l]));
            lipschitz =
                    Math.max(lipschitz, Arrays.stream(hessian[k]).map(Math::abs).sum());
        }
        double[] weights = descend(hessian, linear, 1 / lipschitz);
        double value = quadratic.applyAsDouble(zero);
        for (int k = 0; k < count; k++) {
            value += weights[k] * (linear[k] + 0.5 * Problems.dot(hessian[k], weights));
        }
        return value;
    }

    private static double[] descend(double[][] hessian, double[] linear, double step) {
        double[] weights = ontoSimplex(new double[linear.length]);
        double[] ahead = weights.clone();
        for (int iteration = 0; iteration < ITERATIONS; iteration++) {
            double[] moved = new double[linear.length];
            Arrays.setAll(moved, k -> ahead[k] - step * (Problems.dot(hessian[k], ahead) + linear[k]));
            double[] next = ontoSimplex(moved);
            double age = iteration % 400;
            for (int k = 0; k < next.length; k++) {
                ahead[k] = next[k] + age / (age + 3) * (next[k] - weights[k]);
            }
            weights = next;
        }
        return weights;
    }

    private static double[] ontoSimplex(double[] point) {
        double[] sorted = point.clone();
        Arrays.sort(sorted);
        double sum = 0;
        double shift = Double.NEGATIVE_INFINITY;
        for (int kept = 1; kept <= sorted.length; kept++) {
            sum += sorted[sorted.length - kept];
            shift = Math.max(shift, (sum - 1) / kept);
        }
        double[] projected = new double[point.length];
        for (int k = 0; k < point.length; k++) {
            projected[k] = Math.max(0, point[k] - shift);
        }
        return projected;
    }
}
