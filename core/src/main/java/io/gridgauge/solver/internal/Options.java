package io.gridgauge.solver.internal;

import io.gridgauge.solver.internal.activeset.LocalDescent;

/**
 * How a solver works, fixed for its life.
 *
 * @param localDescent how the active atoms are reweighted
 * @param localShare local descent runs while the scores spread by this share of Φ or more. Textbook BCG has 1; less
 *     gets more out of each atom and each oracle call
 * @param maxAtoms beyond this many, the lightest atom gives its weight up
 * @param starts the random starts of one alternating maximisation
 * @param seed of those starts
 */
public record Options(LocalDescent localDescent, double localShare, int maxAtoms, int starts, long seed) {
    public Options {
        if (!(localShare > 0 && localShare <= 1) || maxAtoms < 1 || starts < 1) {
            throw new IllegalArgumentException("The local share must be in (0, 1], and atoms and starts positive");
        }
    }

    Options withoutCap() {
        return new Options(localDescent, localShare, Integer.MAX_VALUE, starts, seed);
    }
}
