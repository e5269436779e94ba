package io.gridgauge.solver.internal.activeset;

/** How BCG reweights the active atoms between oracle calls. Neither way touches the tensor. */
public enum LocalDescent {
    /** Simplex descent (SiDO): moves all the weights at once, at O(atoms²) a step. */
    SIMPLEX {
        @Override
        public int run(ActiveSet active, double spread, int maxSteps) {
            SimplexDescent descent = new SimplexDescent(active);
            int steps = 0;
            while (steps < maxSteps && active.spread() >= spread && descent.step()) {
                steps++;
            }
            return steps;
        }
    },

    /** Moves weight from the worst atom to the best, at O(atoms) a step. */
    PAIRWISE {
        @Override
        public int run(ActiveSet active, double spread, int maxSteps) {
            int steps = 0;
            for (; steps < maxSteps; steps++) {
                double slope = active.spread();
                if (!(slope >= spread && slope > 0)) {
                    break;
                }
                int from = active.worst;
                int to = active.best;
                double bend = active.curvature(from, from) + active.curvature(to, to) - 2 * active.curvature(from, to);
                double all = active.weights[from];
                active.transfer(from, to, slope < bend * all ? Math.min(all, slope / bend) : all);
            }
            active.dropUnused();
            return steps;
        }
    };

    /** Descends while the active atoms' scores spread by the given amount or more, and returns the steps taken. */
    public abstract int run(ActiveSet active, double spread, int maxSteps);
}
