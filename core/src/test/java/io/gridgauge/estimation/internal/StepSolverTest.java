package io.gridgauge.estimation.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.BusEstimate.Basis;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.SolverReport.Status;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Violation;
import io.gridgauge.estimation.Warning;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.internal.Channel;
import io.gridgauge.readings.internal.Slice;
import io.gridgauge.readings.internal.Window;
import java.util.function.Consumer;
import org.junit.jupiter.api.Test;

/**
 * A resistance of 0.1 p.u. between 1.0 and 0.9 p.u. carries 1 p.u.: 10 MW in, 9 MW out, and 577.35 A at 10 kV. The
 * bus behind the open switch is dead.
 */
class StepSolverTest {
    private static final Network NETWORK = FeederFile.parse("""
            gridgauge-feeder 1
            network hand base_mva=10
            bus a kv=10 min_pu=1.01 max_pu=1.01
            bus b kv=10 min_pu=0.91
            bus c kv=10
            line l a b r_pu=0.1 x_pu=0 rated_a=600
            switch s b c
            source a
            load b p_mw=9
            """, "hand");

    private static final int LOAD = Channel.of(Channel.Kind.P, 1);

    private Consumer<Solution> change = solution -> {};
    private int methodsBuilt;
    private final StepSolver solver =
            new StepSolver(new Feeder("f", NETWORK, Settings.DEFAULTS), new Circuits(NETWORK), findings -> new Fixed());

    @Test
    void flowsCurrentsLoadingAndLossesAreInPhysicalUnits() {
        BranchEstimate line = estimate().branch("l");
        assertThat(line.pFromMw()).isCloseTo(10, within(1e-9));
        assertThat(line.pToMw()).isCloseTo(-9, within(1e-9));
        assertThat(line.iToA()).isCloseTo(577.350, within(1e-3));
        assertThat(line.loadingPercent()).isCloseTo(96.225, within(1e-3));
        assertThat(estimate().lossMw()).isCloseTo(1, within(1e-9));
        assertThat(estimate().branches()).extracting(BranchEstimate::closed).containsExactly(true, false);
    }

    @Test
    void aBusIsMeasuredInferredOrDead() {
        Estimate estimate = estimate();
        assertThat(estimate.buses())
                .extracting(BusEstimate::basis)
                .containsExactly(Basis.INFERRED, Basis.MEASURED, Basis.DEAD);
        assertThat(estimate.bus("c").vmPu()).isZero();
        assertThat(estimate.measurements())
                .containsExactly(new Measurement(Point.atBus("b", Quantity.P_MW), -9, 1, false));
        assertThat(estimate.dataAvailable()).isEqualTo(1 / 6.0);
    }

    @Test
    void aSuspectReadingDoesNotMakeItsBusMeasured() {
        change = solution ->
                solution.suspects.add(new Solution.SuspectChannel(LOAD, -0.9, -0.5, 4, Suspect.Cause.SPIKE));
        assertThat(estimate().bus("b").basis()).isEqualTo(Basis.INFERRED);
        assertThat(estimate().suspects())
                .containsExactly(new Suspect(Point.atBus("b", Quantity.P_MW), -9, -5, 4, Suspect.Cause.SPIKE));
    }

    /** One sigma beyond the voltage limit, and half a sigma short of the rating: Φ(1) and Φ(−0.5) from a table. */
    @Test
    void aViolationHasTheProbabilityOfANormalError() {
        change = solution -> {
            solution.vmSigma[1] = 0.01;
            solution.currentSigma[0] = 2 * (600 / 577.35027 - 1);
        };
        assertThat(estimate().violations())
                .extracting(Violation::kind)
                .containsExactly(Violation.Kind.UNDERVOLTAGE, Violation.Kind.OVERLOAD);
        assertThat(estimate().violations().get(0).probability()).isCloseTo(0.84134, within(1e-5));
        assertThat(estimate().violations().get(1).probability()).isCloseTo(0.30854, within(1e-5));
    }

    @Test
    void withoutSigmasOnlyALimitThatIsExceededIsListed() {
        assertThat(estimate().violations())
                .containsExactly(new Violation(Violation.Kind.UNDERVOLTAGE, "b", 0.9, 0.91, 1));
    }

    @Test
    void anUnobservableBusIsNamedAndHasNoValues() {
        change = solution -> solution.unobservable[1] = true;
        assertThat(estimate().unobservableBuses()).containsExactly("b");
        assertThat(estimate().bus("b").vmPu()).isNaN();
        assertThat(estimate().branch("l").pFromMw()).isNaN();
        assertThat(estimate().violations()).isEmpty();
    }

    @Test
    void aMethodThatThrowsFailsOneStepAndIsReplaced() {
        change = solution -> {
            throw new IllegalStateException("broken");
        };
        Estimate failed = estimate();
        assertThat(failed.solver().status()).isEqualTo(Status.FAILED);
        assertThat(failed.bus("a").vmPu()).isNaN();
        assertThat(failed.warnings()).extracting(Warning::kind).containsExactly(Warning.Kind.SOLVER_FAILURE);

        change = solution -> {};
        assertThat(estimate().solver().status()).isEqualTo(Status.CONVERGED);
        assertThat(methodsBuilt).isEqualTo(2);
    }

    @Test
    void aVoltageThatIsNotFiniteFailsTheStep() {
        change = solution -> solution.va[1] = Double.POSITIVE_INFINITY;
        assertThat(estimate().solver().status()).isEqualTo(Status.FAILED);
    }

    private Estimate estimate() {
        Window window = new Window(1);
        window.push(Slice.builder(0, Switching.of(NETWORK).withClosed(1, false))
                .add(LOAD, -0.9, 0.1)
                .build());
        return solver.solve(window).estimate();
    }

    private final class Fixed implements StepMethod {
        Fixed() {
            methodsBuilt++;
        }

        @Override
        public Solution step(Window window, Circuit circuit) {
            Solution solution = new Solution(3, 2);
            solution.vm[0] = 1;
            solution.vm[1] = 0.9;
            solution.va[0] = solution.va[1] = 0;
            solution.report = SolverReport.of(Status.CONVERGED);
            change.accept(solution);
            return solution;
        }

        @Override
        public void save(Checkpoint checkpoint) {}

        @Override
        public void restore(Checkpoint checkpoint) {}
    }
}
