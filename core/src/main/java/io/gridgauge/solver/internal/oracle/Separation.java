package io.gridgauge.solver.internal.oracle;

import io.gridgauge.solver.internal.atoms.Atom;

/**
 * An oracle's answer to: which vertex of the unit ball lies furthest along this direction?
 *
 * @param vertex the best that was found
 * @param score its inner product with the direction
 * @param bound proven to be at least every vertex's score; infinite if nothing was proven
 */
record Separation(Atom vertex, double score, double bound) {
    /** The better vertex and the tighter bound of two answers. */
    Separation merge(Separation other) {
        return other.score > score ? other.withBound(bound) : withBound(other.bound);
    }

    /** With one more proven bound. */
    Separation withBound(double proven) {
        return proven < bound ? new Separation(vertex, score, proven) : this;
    }

    /** Whether the vertex is proven to be the best. */
    boolean exact() {
        return bound <= score;
    }
}
