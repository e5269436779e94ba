package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.internal.Findings;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.calibration.Parameter.Kind;
import io.gridgauge.estimation.internal.fit.Perturbation;
import io.gridgauge.estimation.internal.fit.Sensitivity;
import io.gridgauge.estimation.internal.fit.Sensitivity.Likelihood;
import io.gridgauge.estimation.internal.loads.CustomerModel;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Schedule;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Learns line impedances, transformer ratios and magnetising power, and meters' offsets, from the stream.
 *
 * <p>Some fits are taken as <em>samples</em>: their likelihood in all parameters joins the {@link Evidence}. From time
 * to time the {@link Selection} decides what to doubt, and the posterior means become the corrections. Samples are
 * taken in every step while something is unsettled, and ever more rarely while all is well.
 */
public final class Calibration {
    private final Parameters parameters;
    private final Selection selection;
    private final MeterOffsets offsets;
    private final Changes changes;
    private final Evidence evidence = new Evidence();
    private final Misfit misfit = new Misfit();
    private final Findings findings;

    /** By parameter: the value that fits use. */
    private double[] applied = {};

    /** By terminal: the variance that the doubt about those values gives the voltage. Empty if there is none. */
    private double[] doubt = {};

    private Correction @Nullable [] corrections;
    private boolean strained;

    /** Samples in all, since the last change in a parameter, and since the last selection; and chances to pass over. */
    private int samples;

    private int settled;
    private int unselected;
    private int pause;

    /** The last step in which a ratio changed. */
    private long changedAt = Long.MIN_VALUE;

    public Calibration(Circuit filed, Sizes sizes, boolean trustNetwork, Findings findings) {
        this.findings = findings;
        parameters = new Parameters(filed, sizes, trustNetwork);
        selection = new Selection(parameters);
        offsets = new MeterOffsets(parameters, selection, misfit);
        changes = new Changes(parameters, selection);
        grow();
    }

    private void grow() {
        evidence.grow(parameters.size());
        applied = applied.length < parameters.size() ? Arrays.copyOf(applied, parameters.size()) : applied;
        offsets.grow();
    }

    /** By branch; null while the file stands. It is another array whenever anything in it has changed. */
    public Correction @Nullable [] corrections() {
        return corrections;
    }

    public Circuit applyTo(Circuit circuit) {
        return corrections == null ? circuit : circuit.corrected(corrections);
    }

    /** Whether the voltmeters keep disagreeing with the model in a way that no parameter explains. */
    public boolean leavesMismatch() {
        return misfit.lasting();
    }

    /** Whether the file may join the lines wrongly: a mismatch lasts, or it takes an unlikely line to explain it. */
    public boolean doubtsWiring() {
        return misfit.lasting() || strained;
    }

    /** With a voltmeter at most buses, wrong wiring shows as a mismatch instead. */
    private boolean needsUnlikelyLine() {
        long voltmeters = IntStream.range(0, applied.length)
                .filter(parameters::isVoltmeter)
                .count();
        return 2 * voltmeters < parameters.stretches.tree.order.length
                && IntStream.range(0, applied.length)
                        .anyMatch(k -> parameters.get(k).kind() == Kind.STRETCH
                                && Math.abs(applied[k]) > Tuning.Calibration.STRAINED);
    }

    /** The voltmeters' squared residuals, as a multiple of what their classes allow; at least 1. */
    public double misfit() {
        return misfit.level();
    }

    /** Whether it has seen enough, since the last change, for a finding that is not urgent. */
    public boolean isSettled() {
        return settled >= Schedule.SAMPLES_TO_REPORT;
    }

    /** Whether samples allow for an offset of this channel's meter. */
    public boolean watches(int channel) {
        return parameters.offsetOf(channel) >= 0;
    }

    /** Gives meters their offsets, and leaves out those that are far off, unless all are wanted. */
    public void correct(List<Meter> meters, boolean keepAll) {
        offsets.correct(meters, applied, keepAll);
    }

    /** The voltmeters in use that are not in doubt, and so speak of the network. */
    public List<Meter> soundVoltmeters(List<Meter> meters) {
        return meters.stream()
                .filter(meter -> meter.isVoltmeter() && meter.used() && !meter.derived)
                .filter(meter -> !watches(meter.channel) || !selection.doubts(parameters.offsetOf(meter.channel)))
                .sorted(Comparator.comparingLong(meter -> parameters.alongTree(meter.channel)))
                .toList();
    }

    /** Whether this is a voltmeter whose offset is judged here. */
    public boolean judges(Meter meter) {
        return meter.isVoltmeter() && watches(meter.channel);
    }

    /** Follows the meters' scatter, in every fit. */
    public void observe(List<Meter> meters) {
        offsets.observe(meters);
    }

    /** Counts one chance to take a sample, and says whether to. */
    public boolean isDue() {
        return --pause < 0;
    }

    /** One fit's likelihood around the values that it used. It is only good until that fit's next solve. */
    @SuppressWarnings("ArrayRecordComponent") // never compared
    public record FitSample(
            ScreenedFit step, List<Perturbation> perturbations, double[] values, Likelihood likelihood) {}

    /** Of a converged fit, given the voltages of the step before on the same nodes, or none. */
    public FitSample sample(ScreenedFit step, double[] earlier, List<CustomerModel> customers) {
        parameters.meet(step);
        if (parameters.size() > applied.length) {
            settled = Math.min(settled, Schedule.FIRST_SAMPLES);
            grow();
            strained = needsUnlikelyLine();
        }
        LoadZones zones = new LoadZones(step.fit, customers, parameters.stretches.rank);
        List<Perturbation> perturbations =
                parameters.perturbations(step, earlier.length > 0 ? earlier : step.fit.voltages(), offsets::unit);
        Parameters.addZones(zones, perturbations);
        return new FitSample(
                step,
                perturbations,
                Parameters.valuesOf(applied, zones),
                new Sensitivity(step.fit).likelihood(perturbations));
    }

    /** By how much calibration could lower a sample's chi-square: with all doubted, or with one ratio or meter moved. */
    public double couldExplain(FitSample sample) {
        Likelihood likelihood = sample.likelihood;
        Evidence more = evidence.copy();
        double[] values = sample.values;
        more.add(likelihood, values, 1, 1);
        double best = selection.widest(more, granted()).gain - selection.widest(evidence, granted()).gain;
        for (int k = 0; k < applied.length; k++) {
            best -= 2 * values[k] * likelihood.score()[k];
            for (int l = 0; l <= k; l++) {
                best -= (l == k ? 1 : 2) * values[k] * likelihood.information()[k][l] * values[l];
            }
        }
        return Math.max(0, Math.max(best, changes.bestSingle(likelihood)));
    }

    /** Learns from a sample of a fit on the network model alone. Returns whether the corrections were made again. */
    public boolean learn(long step, FitSample sample) {
        Likelihood likelihood = PowerImbalance.confine(sample.likelihood, parameters);
        evidence.watch(likelihood, applied);
        forgetWhatChanged(step, likelihood);
        misfit.observe(soundVoltmeters(sample.step.meters));
        samples++;
        settled++;
        // Early samples were taken further from the truth, so each counts in proportion to its number.
        double kept = 1 - 1.0 / Math.min(samples + 1, Schedule.SAMPLES_REMEMBERED);
        allowForStrayingLoads(likelihood);
        evidence.add(likelihood, sample.values, kept, 1 / misfit.level());

        boolean busy = doubt.length > 0;
        int quiet = (settled - Schedule.FIRST_SAMPLES) / (busy ? Schedule.BUSY_SLOWING : Schedule.QUIET_SLOWING);
        pause = Math.max(0, Math.min(Schedule.LONGEST_PAUSE, quiet));
        if (++unselected < Math.min(Schedule.MOST_UNSELECTED, settled / Schedule.SELECTION_SLOWING)) {
            return false;
        }
        unselected = 0;
        misfit.judge(settled >= Schedule.SAMPLES_TO_EXPLAIN);
        select(sample);
        return true;
    }

    private void allowForStrayingLoads(Likelihood sample) {
        for (int k = 0; k < applied.length; k++) {
            if (parameters.get(k).kind() == Kind.LOAD_BIAS) {
                Evidence.marginalise(sample.score(), sample.information(), k, Tuning.Calibration.ZONE_STRAYING);
            }
        }
    }

    /** Taps move and meters fail. What no longer fits the last few samples starts to be learnt again. */
    private void forgetWhatChanged(long step, Likelihood newest) {
        double tolerance = misfit.lasting() ? Tuning.Mismatch.GROWTH * misfit.level() : misfit.level();
        for (int k : changes.find(evidence, applied, newest, tolerance)) {
            evidence.loosen(k, evidence.jump(k, applied[k], newest, changes.variance(k)));
            if (changes.movesVoltages(k)) {
                selection.favour(k);
                settled = 0;
            }
            changedAt = parameters.get(k).kind() == Kind.RATIO ? step : changedAt;
        }
        if (settled == 0 && !misfit.lasting()) {
            misfit.forget();
        }
    }

    /** A ratio is taken from the report again when its tap is reported to have moved the way that it was corrected. */
    public void takeReport(Network network, Switching before, Switching now) {
        for (int k = 0; k < applied.length; k++) {
            int branch = parameters.get(k).index();
            if (parameters.get(k).kind() == Kind.RATIO
                    && applied[k] != 0
                    && network.branches().get(branch) instanceof Branch.Transformer unit) {
                double moved = StrictMath.log(
                        Parameters.ratio(unit, now.tap(branch)) / Parameters.ratio(unit, before.tap(branch)));
                if (Math.abs(applied[k] - moved) < Math.abs(applied[k])) {
                    evidence.loosen(k, Double.POSITIVE_INFINITY);
                    applied[k] -= moved;
                    settled = pause = 0;
                    makeCorrections();
                }
            }
        }
    }

    /** Drops the evidence, which was gathered under another belief of who is connected where. */
    public void startOver() {
        evidence.clear();
        misfit.forget();
        samples = settled = pause = 0;
    }

    /** Whether the ratios that are believed now held in an earlier step too. */
    public boolean holdsFor(long step) {
        return step >= changedAt;
    }

    /** The findings of meters that are off beyond their class. */
    public List<Finding> offsets() {
        return offsets.findings(applied, findings);
    }

    /** By parameter: the variance that it has at no price. */
    private double[] granted() {
        double[] variances = offsets.granted();
        for (int k = 0; k < variances.length; k++) {
            variances[k] = switch (parameters.get(k).kind()) {
                case LOAD_BIAS -> 1;
                case SHARED_BIAS -> Tuning.Calibration.SHARED_SIGMA * Tuning.Calibration.SHARED_SIGMA;
                case SOURCE_BIAS -> Tuning.Sources.SIGMA * Tuning.Sources.SIGMA;
                default -> variances[k];
            };
        }
        return variances;
    }

    private void select(FitSample sample) {
        Hypothesis adopted = choose();
        int[] used = IntStream.range(0, applied.length)
                .filter(k -> adopted.variance[k] > 0
                        && (parameters.get(k).ofNetwork()
                                || (parameters.isVoltmeter(k) && (!misfit.lasting() || selection.doubts(k)))))
                .toArray();
        if (isAbsurd(adopted)) {
            evidence.fade(Tuning.Calibration.ABSURD_KEPT);
        }
        Arrays.fill(applied, 0);
        for (int k : used) {
            double most = Tuning.Calibration.MOST_SIGMAS * Math.sqrt(adopted.variance[k]);
            applied[k] =
                    parameters.get(k).ofNetwork() ? Math.max(-most, Math.min(most, adopted.mean(k))) : adopted.mean(k);
        }
        makeCorrections();
        doubt = VoltageDoubt.of(adopted, used, this::mayStandIn, sample.perturbations, sample.step.fit);
        report(new CalibrationFindings(parameters, adopted, sample.step.fit.layout.circuit, findings));
    }

    /**
     * Parameters that cancel each other are held only by their priors, and the least bias in many samples overcomes
     * those. So evidence that asks for the unbelievable is cut back, until the priors hold again.
     */
    private boolean isAbsurd(Hypothesis hypothesis) {
        double most = Tuning.Calibration.MOST_SIGMAS;
        return IntStream.range(0, applied.length)
                .filter(k -> parameters.get(k).kind() != Kind.OFFSET)
                .anyMatch(k -> Math.abs(hypothesis.mean(k)) > most * Math.sqrt(hypothesis.variance[k]));
    }

    /** A strained line may stand in for wrong wiring. */
    private boolean mayStandIn(int k) {
        return strained && parameters.get(k).kind() == Kind.STRETCH;
    }

    private Hypothesis choose() {
        long before = networkDoubts();
        boolean proven = samples >= Schedule.SAMPLES_TO_TRUST_MODEL;
        Hypothesis first = selection.choose(evidence, granted(), misfit.lasting(), proven);
        if (networkDoubts() > before && !misfit.lasting()) {
            misfit.forget();
        }
        // Later on, meters that had agreed with the model and then stray are more likely to have failed.
        double shared = proven ? 0 : offsets.shared(first);
        if (shared > 0) {
            misfit.declare(1 + shared);
        }
        return misfit.lasting()
                ? selection.choose(evidence, offsets.withNeighbours(granted(), first), true, proven)
                : first;
    }

    private void report(CalibrationFindings report) {
        boolean fitting = misfit.level() < Tuning.Mismatch.FITTING;
        boolean mayRaise = fitting && settled >= Schedule.SAMPLES_TO_EXPLAIN;
        findings.replace(Finding.Kind.RATIO, report.ratios(settled >= Schedule.SAMPLES_TO_REPORT_RATIO));
        findings.replace(
                Finding.Kind.IMPEDANCE,
                misfit.lasting() ? List.of() : report.impedances(mayRaise, fitting && isSettled(), strained));
        offsets.judge(report, mayRaise);
    }

    private long networkDoubts() {
        return IntStream.range(0, applied.length)
                .filter(k -> selection.doubts(k) && parameters.get(k).ofNetwork())
                .count();
    }

    private void makeCorrections() {
        boolean any = IntStream.range(0, applied.length)
                .anyMatch(k -> applied[k] != 0 && parameters.get(k).ofNetwork());
        corrections = any ? parameters.corrections(applied) : null;
        strained = needsUnlikelyLine();
    }

    /** Widens a solution's bands by the doubt about the corrections. */
    public void widen(Solution solution) {
        for (int terminal = 0; terminal < doubt.length; terminal++) {
            solution.widen(terminal, doubt[terminal]);
        }
    }

    public void save(Checkpoint checkpoint) {
        parameters.save(checkpoint);
        selection.save(checkpoint);
        evidence.save(checkpoint);
        misfit.save(checkpoint);
        offsets.save(checkpoint);
        checkpoint.putDoubles("applied", applied);
        checkpoint.putDoubles("doubt", doubt);
        checkpoint.putInts("counts", samples, settled, unselected, pause);
        checkpoint.putLongs("changed", changedAt);
    }

    /** Version 1 had no calibration, which then starts from the file. */
    public void restore(Checkpoint checkpoint) {
        if (!checkpoint.has("applied")) {
            return;
        }
        parameters.restore(checkpoint);
        grow();
        selection.restore(checkpoint);
        evidence.restore(checkpoint, parameters.size());
        misfit.restore(checkpoint);
        offsets.restore(checkpoint);
        applied = checkpoint.getDoubles("applied");
        doubt = checkpoint.getDoubles("doubt");
        int[] counts = checkpoint.getInts("counts");
        samples = counts[0];
        settled = counts[1];
        unselected = counts[2];
        pause = counts[3];
        changedAt = checkpoint.getLong("changed");
        makeCorrections();
    }
}
