package io.gridgauge.estimation.internal.ac;

import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Suspect.Cause;
import io.gridgauge.estimation.Warning;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.ac.GaussNewton.Outcome;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Slice;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Estimates one feeder's steps from their readings and a prior, and screens the readings for bad data. */
public final class AcEstimator {
    /** The most fits that bad data may cost one step. */
    private static final int MAX_ROUNDS = 24;

    /** The chi-square test fails this many standard deviations above its mean: by chance, once in a million steps. */
    private static final double CHI_SQUARE_SIGMAS = 4.75;

    private final Network network;
    private final int factors;
    private final Plausibility plausibility;
    private final SensorHistory history = new SensorHistory();
    private @Nullable Fit fit;

    /** The last converged voltages by node, and the switching that numbers those nodes. Empty if there are none. */
    private double[] startSwitching = {};

    private double[] startVm = {};
    private double[] startVa = {};

    public AcEstimator(Network network, Sizes sizes, int factors) {
        this.network = network;
        this.factors = factors;
        plausibility = new Plausibility(network, sizes);
    }

    /** Starts a step: places the readings, and leaves out those that are bad on their face. */
    public Step begin(Slice slice, Circuit circuit) {
        Step step = beginTrusting(slice, circuit);
        plausibility.screen(step.meters, step.solution.warnings);
        history.screen(step.meters);
        return step;
    }

    /** Starts a step whose values are not to be doubted. */
    Step beginTrusting(Slice slice, Circuit circuit) {
        if (fit == null || fit.circuit != circuit) {
            fit = new Fit(circuit, factors);
            fit.warm = startVm.length == circuit.nodeCount()
                    && Arrays.equals(startSwitching, circuit.switching().toArray());
            for (int node = 0; fit.warm && node < startVm.length; node++) {
                fit.solver.voltages.set(node, startVm[node], startVa[node]);
            }
            startSwitching = circuit.switching().toArray();
        }
        return new Step(fit, fit.meters.place(slice));
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putDoubles("switching", startSwitching);
        checkpoint.putDoubles("vm", startVm);
        checkpoint.putDoubles("va", startVa);
        history.save(checkpoint.child("sensors"));
    }

    public void restore(Checkpoint checkpoint) {
        startSwitching = checkpoint.getDoubles("switching");
        startVm = checkpoint.getDoubles("vm");
        startVa = checkpoint.getDoubles("va");
        history.restore(checkpoint.child("sensors"));
    }

    /** One step in the making. */
    public final class Step {
        final Fit current;
        final List<Meter> meters;
        final Solution solution =
                new Solution(network.buses().size(), network.branches().size());
        private final boolean warm;
        private Outcome outcome = Outcome.SINGULAR;

        private Step(Fit current, List<Meter> meters) {
            this.current = current;
            this.meters = meters;
            warm = current.warm;
            current.solver.iterations = 0;
        }

        /** Fits the readings that are still in use. Returns whether that converged. */
        boolean fit(Prior prior) {
            outcome = current.solve(prior, meters);
            return outcome == Outcome.CONVERGED;
        }

        /** Fits, over and again while that shows up bad data. Where loads really jumped, the prior is widened. */
        public boolean fitScreened(Prior prior) {
            Screen screen = new Screen(prior, meters, history);
            for (int round = 1; ; round++) {
                boolean converged = fit(prior);
                if (round == MAX_ROUNDS || !(converged ? screen.act(current.posterior) : rescue(prior, screen))) {
                    break;
                }
            }
            if (outcome == Outcome.CONVERGED) {
                history.learn(meters);
                warnOfMismatch(prior, screen.undecided);
            }
            return outcome == Outcome.CONVERGED;
        }

        private boolean rescue(Prior prior, Screen screen) {
            if (current.solveLinear(prior, meters) && screen.dropWorst()) {
                return true;
            }
            fit(prior);
            return false;
        }

        /** The last resort, when no state fits the readings: the prior alone, marked as not converged. */
        public void fitPriorAlone(Prior prior) {
            meters.stream().filter(Meter::used).forEach(meter -> meter.fault = Cause.UNUSABLE);
            if (fit(prior)) {
                outcome = Outcome.OUT_OF_ITERATIONS;
            }
        }

        public Posterior posterior() {
            return current.posterior;
        }

        /** The step's result. The report's fields on tensor completion are left empty. */
        public Solution finish(Prior prior) {
            startVm = current.warm ? current.solver.voltages.vm.clone() : new double[0];
            startVa = current.warm ? current.solver.voltages.va.clone() : new double[0];
            for (Meter meter : meters) {
                if (meter.fault != null) {
                    solution.suspects.add(new Solution.SuspectChannel(
                            meter.channel, meter.value, meter.expected, meter.normalisedResidual, meter.fault));
                }
            }
            if (outcome != Outcome.SINGULAR) {
                current.writeValues(solution);
                current.writeSigmas(solution);
                solution.report = new SolverReport(
                        outcome == Outcome.CONVERGED ? Status.CONVERGED : Status.NOT_CONVERGED,
                        warm,
                        0,
                        0,
                        Double.NaN,
                        false,
                        Double.NaN,
                        current.solver.iterations,
                        current.chiSquare(prior, meters),
                        degreesOfFreedom(prior));
            }
            return solution;
        }

        /** The readings in use, less one for each unknown of which the prior says nothing. */
        private int degreesOfFreedom(Prior prior) {
            int count = 0;
            for (Meter meter : meters) {
                count += meter.used() ? 1 : 0;
            }
            for (int bus = 0; bus < prior.buses(); bus++) {
                if (current.posterior.live(bus)) {
                    count -= (prior.free[2 * bus] ? 1 : 0) + (prior.free[2 * bus + 1] ? 1 : 0);
                    count += prior.vmVariance[bus] < 1 ? 1 : 0;
                }
            }
            // Each island's reference angle is one more equation.
            return Math.max(0, count + current.circuit.islandCount());
        }

        private void warnOfMismatch(Prior prior, boolean undecided) {
            for (Meter meter : meters) {
                if (meter.fault == Cause.BIASED) {
                    warn("readings at " + place(meter) + " keep differing from the rest: check that sensor, and the"
                            + " taps, switches and impedances near it");
                    return;
                }
            }
            // Wilson and Hilferty: the cube root of chi-square over its degrees of freedom is nearly normal.
            double degrees = Math.max(1, degreesOfFreedom(prior));
            double root = 1 - 2 / (9 * degrees) + CHI_SQUARE_SIGMAS * Math.sqrt(2 / (9 * degrees));
            if (undecided || current.chiSquare(prior, meters) > 2 * degrees * root * root * root) {
                warn("the readings fail the chi-square test, and no single one is to blame: check the sigmas, the"
                        + " taps and the switch states");
            }
        }

        private void warn(String message) {
            solution.warnings.add(new Warning(Warning.Kind.MODEL_MISMATCH, message));
        }

        private String place(Meter meter) {
            int index = Channel.index(meter.channel);
            return meter.kind().atBus()
                    ? "bus " + network.buses().get(index).id()
                    : "branch " + network.branches().get(index).id();
        }
    }
}
