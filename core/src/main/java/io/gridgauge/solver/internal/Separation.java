package io.gridgauge.solver.internal;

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
        Separation better = other.score > score ? other : this;
        return new Separation(better.vertex, better.score, Math.min(bound, other.bound));
    }

    /** Whether the vertex is proven to be the best. */
    boolean exact() {
        return bound <= score;
    }
}
