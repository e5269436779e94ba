package io.gridgauge.simulator.field;

import static io.gridgauge.simulator.field.Field.POWER;
import static io.gridgauge.simulator.field.Field.SUPPLY_FOR_2_MW;
import static io.gridgauge.simulator.field.Field.THREE_BUSES;
import static io.gridgauge.simulator.field.Field.TWO_BUSES;
import static io.gridgauge.simulator.field.Field.VOLTAGE_AT_2_MW;
import static io.gridgauge.simulator.field.Field.assertBus;
import static io.gridgauge.simulator.field.Field.assertDead;
import static io.gridgauge.simulator.field.Field.assertSolved;
import static io.gridgauge.simulator.field.Field.assertThreeBusState;
import static io.gridgauge.simulator.field.Field.closed;
import static io.gridgauge.simulator.field.Field.p;
import static io.gridgauge.simulator.field.Field.pInto;
import static io.gridgauge.simulator.field.Field.q;
import static io.gridgauge.simulator.field.Field.qInto;
import static io.gridgauge.simulator.field.Field.threeBusReadings;
import static io.gridgauge.simulator.field.Field.vm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Method;
import io.gridgauge.formats.NetworkFiles;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Switches, spurs, loops and islands. */
class TopologyTest {
    /** a --- b =/= c */
    private static final String TWO_BARS = TWO_BUSES + """
            switch coupler b c
            load c p_mw=1.5 q_mvar=0.3
            """;

    /** a --- b -/-----/- c, where the spur is a cable that charges with 0.2 Mvar at 1 p.u. */
    private static final String SPUR = TWO_BUSES + """
            line spur b c r_pu=0.001 b_pu=0.02
            disconnector near spur from
            disconnector far spur to
            load c p_mw=1.5 q_mvar=0.3
            """;

    /** 3 MW behind 0.1 p.u. leave v = (1 + sqrt(0.88)) / 2. */
    @ForBothAcMethods
    void loadsOnCoupledBarsAddUpUnderOneVoltage(Method method) {
        Estimate estimate =
                new Field(method, "abc", TWO_BARS).step(vm("a", 1), p("b", -1), q("b", 0), p("c", -2), q("c", 0));

        assertSolved(estimate);
        assertBus(estimate, "b", 0.969042, -1);
        assertBus(estimate, "c", 0.969042, -2);
        assertThat(estimate.bus("c").vmPu()).isEqualTo(estimate.bus("b").vmPu());
        assertThat(estimate.branch("ab").pToMw()).isCloseTo(-3, POWER);
        assertThat(estimate.branch("coupler").pFromMw()).isCloseTo(2, POWER);
    }

    @ForBothAcMethods
    void anUnreadBarTakesWhatTheHeadSuppliesBeyondTheReadOne(Method method) {
        Estimate estimate =
                new Field(method, "abc", TWO_BARS).step(vm("a", 1), p("a", 3.095842), q("a", 0), p("b", -1), q("b", 0));

        assertSolved(estimate);
        assertBus(estimate, "b", 0.969042, -1);
        assertBus(estimate, "c", 0.969042, -2);
    }

    @Test
    void oneBarsMeterDoesNotFixTheTotalOfBoth() {
        Estimate calibrated = new Field(Method.CALIBRATED, "abc", TWO_BARS).step(vm("a", 1), p("b", -1), q("b", 0));
        Estimate wls = new Field(Method.WLS, "abc", TWO_BARS).step(vm("a", 1), p("b", -1), q("b", 0));

        assertThat(calibrated.bus("c").basis()).isEqualTo(BusEstimate.Basis.INFERRED);
        assertThat(calibrated.bus("c").pMw()).isLessThan(-0.3);
        assertThat(calibrated.bus("a").pSigmaMw()).isGreaterThan(0.1);
        assertThat(wls.unobservableBuses()).contains("c");
        assertThat(wls.bus("a").pMw()).isNaN();
    }

    /** Open at its far end only, the cable still gives 0.2 × 0.99² Mvar, which the source takes up. */
    @ParameterizedTest
    @CsvSource({
        "CALIBRATED, false, true, 0", "CALIBRATED, true, false, -0.196", "CALIBRATED, false, false, 0",
        "WLS, false, true, 0", "WLS, true, false, -0.196", "WLS, false, false, 0"
    })
    void aSpurThatIsOpenAtEitherEndIsDead(Method method, boolean near, boolean far, double sourceMvar) {
        Estimate estimate = new Field(method, "abc", SPUR)
                .step(closed("near", near), closed("far", far), vm("a", 1), p("b", -0.99), q("b", 0));

        assertSolved(estimate);
        assertBus(estimate, "b", 0.99, -0.99);
        assertThat(estimate.bus("a").qMvar()).isCloseTo(sourceMvar, POWER);
        assertDead(estimate, "c");
    }

    @ForBothAcMethods
    void eachStepHasItsOwnTopologyWhenASectionOpensAndRecloses(Method method) {
        Field field = new Field(method, "abc", THREE_BUSES);
        for (int step = 0; step < 4; step++) {
            assertThreeBusState(field.step(threeBusReadings()));
        }

        Estimate opened = field.step(closed("bc", false), vm("a", 1), p("b", -0.99), q("b", 0));
        Estimate stillOpen = field.step(vm("a", 1), p("b", -0.99), q("b", 0));
        Estimate reclosed = field.step(threeBusReadings(closed("bc", true)));

        for (Estimate estimate : List.of(opened, stillOpen)) {
            assertSolved(estimate);
            assertBus(estimate, "a", 1, 1);
            assertBus(estimate, "b", 0.99, -0.99);
            assertDead(estimate, "c");
        }
        assertThreeBusState(reclosed);
    }

    @Test
    void anUnreadLoadIsRememberedThroughAnInterruption() {
        Field field = new Field(Method.CALIBRATED, "abc", THREE_BUSES);
        for (int step = 0; step < 24; step++) {
            field.step(threeBusReadings());
        }
        field.step(closed("bc", false), vm("a", 1), p("b", -0.99), q("b", 0));
        field.step(vm("a", 1), p("b", -0.99), q("b", 0));

        Estimate reclosed = field.step(closed("bc", true), vm("a", 1), p("b", -0.98), q("b", 0));

        assertThat(reclosed.bus("c").pMw()).isCloseTo(-0.97, within(0.1));
    }

    @ForBothAcMethods
    void aLineOutOfServiceAtTheTopOfTheFileShiftsNoBranch(Method method) {
        String lines = "line idle a c r_pu=0.05 closed=false\n" + THREE_BUSES;

        Estimate estimate = new Field(method, "abc", lines)
                .step(
                        vm("a", 1),
                        pInto("ab", "a", 2),
                        qInto("ab", "a", 0),
                        pInto("bc", "b", 0.98),
                        qInto("bc", "b", 0));

        assertThreeBusState(estimate);
        assertThat(estimate.branches()).extracting(BranchEstimate::id).containsExactly("idle", "ab", "bc");
        assertThat(estimate.branch("idle").pFromMw()).isZero();
        assertThat(estimate.branch("bc").pToMw()).isCloseTo(-0.97, POWER);
    }

    @ForBothAcMethods
    void aMatpowerRowOutOfServiceStillCountsInTheBranchIds(Method method, @TempDir Path folder) throws IOException {
        Path file = Files.writeString(folder.resolve("idle.m"), """
                function mpc = idle
                mpc.version = '2';
                mpc.baseMVA = 10;
                mpc.bus = [1 3 0 0 0 0 1 1 0 20 1 1.1 0.9; 2 1 1.5 0.3 0 0 1 1 0 20 1 1.1 0.9];
                mpc.gen = [1 0 0 10 -10 1 10 1 10 0];
                mpc.branch = [1 2 0.5 0 0 0 0 0 0 0 0 -360 360; 1 2 0.1 0 0 0 0 0 0 0 1 -360 360];
                """);

        Estimate estimate = new Field(method, NetworkFiles.read(file.toString()))
                .step(vm("1", 1), pInto("2", "2", -2), qInto("2", "2", 0));

        assertBus(estimate, "2", VOLTAGE_AT_2_MW, -2);
        assertThat(estimate.branch("2").pFromMw()).isCloseTo(SUPPLY_FOR_2_MW, POWER);
    }

    /** With a and b joined, the two lines of 0.2 p.u. to c are in parallel and share the supply equally. */
    @ForBothAcMethods
    void aBranchOfNextToNoImpedanceInALoopJoinsItsEnds(Method method) {
        Estimate estimate = new Field(method, "abc", """
                source a
                line ab a b r_pu=1e-9 x_pu=1e-9
                line bc b c r_pu=0.2
                line ac a c r_pu=0.2
                load c p_mw=1.5 q_mvar=0.3
                """).step(vm("a", 1), p("c", -2), q("c", 0));

        assertSolved(estimate);
        assertBus(estimate, "b", 1, 0);
        assertBus(estimate, "c", VOLTAGE_AT_2_MW, -2);
        assertThat(estimate.branches())
                .allSatisfy(branch -> assertThat(branch.pFromMw()).isCloseTo(SUPPLY_FOR_2_MW / 2, POWER));
    }

    @ForBothAcMethods
    void twoSourcesOfOneIslandShareTheLoadBetweenThem(Method method) {
        Estimate estimate =
                new Field(method, "abc", """
                source a
                source c
                line ab a b r_pu=0.2
                line bc b c r_pu=0.2
                load b p_mw=1.5 q_mvar=0.3
                """).step(vm("a", 1), vm("c", 1), q("c", 0), p("b", -2), q("b", 0));

        assertSolved(estimate);
        assertBus(estimate, "a", 1, SUPPLY_FOR_2_MW / 2);
        assertBus(estimate, "b", VOLTAGE_AT_2_MW, -2);
        assertBus(estimate, "c", 1, SUPPLY_FOR_2_MW / 2);
    }

    @ForBothAcMethods
    void islandsAreSolvedApartEvenOneThatIsOnlyASource(Method method) {
        Estimate estimate = new Field(method, "abxyz", TWO_BUSES + """
                source x
                line xy x y r_pu=0.1
                load y p_mw=1.5 q_mvar=0.3
                source z
                """)
                .step(vm("a", 1), p("b", -2), q("b", 0), vm("x", 1), p("y", -0.99), q("y", 0), vm("z", 1.01));

        assertSolved(estimate);
        assertBus(estimate, "b", VOLTAGE_AT_2_MW, -2);
        assertBus(estimate, "x", 1, 1);
        assertBus(estimate, "y", 0.99, -0.99);
        assertBus(estimate, "z", 1.01, 0);
    }
}
