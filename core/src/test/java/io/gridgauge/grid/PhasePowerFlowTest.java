package io.gridgauge.grid;

import static io.gridgauge.grid.SolvedFeeder.assertClose;
import static io.gridgauge.grid.SolvedFeeder.phasor;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Lines, loads and controls against hand calculations. */
class PhasePowerFlowTest {
    /** 230 V on each phase. */
    private static final String STREET = """
            bus head kv=0.4
            bus house kv=0.4
            source head phase_kv=0.23
            """;

    private static final String FOUR_WIRES = STREET + """
            grounding head
            line cable head house conductors=abcn r_ohm=0.1;0,0.1;0,0,0.1;0,0,0,0.2 rated_a=50
            """;
    private static final String TEN_OHMS = " p_kw=4 leg_kv=0.2 p_terms=1:2\n";

    @Test
    void aLoadOnOnePhaseLiftsTheNeutralAndSoTheOtherPhases() {
        SolvedFeeder feeder = SolvedFeeder.of(FOUR_WIRES + "load house conductors=an" + TEN_OHMS);

        double current = 230 / 10.3;
        assertClose(feeder.volts("house", "n"), phasor(0.2 * current, 0));
        assertClose(feeder.volts("house", "a", "n"), phasor(10 * current, 0));
        assertClose(feeder.volts("house", "b", "n"), phasor(230, -120).minus(phasor(0.2 * current, 0)));
        assertClose(feeder.amperes("cable", "head", "n"), current);
        assertClose(
                feeder.injectedKva("house", "a").plus(feeder.injectedKva("house", "n")),
                phasor(-current * current / 100, 0));
        PowerFlow.BranchResult cable = feeder.flow().totals().branches().get(0);
        assertClose(cable.from().amperes(), current / 3);
        assertClose(cable.loadingPercent(), 100 * current / 50);
    }

    @Test
    void aSecondGroundingTakesItsShareOfTheReturnCurrent() {
        SolvedFeeder feeder =
                SolvedFeeder.of(FOUR_WIRES + "grounding house r_ohm=0.6\nload house conductors=an" + TEN_OHMS);

        assertClose(feeder.amperes("cable", "head", "n"), 0.75 * 230 / 10.25);
    }

    @Test
    void aBrokenNeutralPutsTwoCustomersInSeriesAcrossTheLineVoltage() {
        SolvedFeeder feeder = SolvedFeeder.of(FOUR_WIRES.replace("rated_a=50", "closed=no opens=4")
                + "load house conductors=an" + TEN_OHMS + "load house conductors=bn p_kw=1 leg_kv=0.2 p_terms=1:2");

        assertClose(feeder.volts("house", "b", "n").abs(), 230 * Math.sqrt(3) * 40 / 50.2);
    }

    @Test
    void aStarPointThatOnlyLoadsHoldIsFound() {
        SolvedFeeder feeder = SolvedFeeder.of(STREET
                + "switch s head house conductors=abc\nload house conductors=abcn p_kw=12 leg_kv=0.2 p_terms=1:2\n"
                + "load house conductors=an" + TEN_OHMS);

        // Millman's theorem, with twice the conductance on phase a.
        assertClose(feeder.volts("house", "n"), phasor(230 / 4.0, 0));
        assertClose(feeder.amperes("s", "head", "a"), 0.75 * 230 / 5);
    }

    @Test
    void aCurrentInOnePhaseInducesAVoltageInItsNeighbour() {
        SolvedFeeder feeder = SolvedFeeder.of(STREET
                + "line l head house conductors=ac r_ohm=0.2 x_ohm=0.5;0.3,0.5\nload house conductors=ag" + TEN_OHMS);

        Complex current = phasor(230, 0).over(new Complex(10.2, 0.5));
        assertClose(feeder.volts("house", "c"), phasor(230, 120).minus(current.times(new Complex(0, 0.3))));
    }

    @Test
    void aSourceDropsItsSequenceImpedances() {
        SolvedFeeder feeder = SolvedFeeder.of(
                "bus b kv=0.4\nsource b phase_kv=0.23 x_ohm=1 x0_ohm=4\nload b conductors=ag" + TEN_OHMS);

        Complex current = phasor(230, 0).over(new Complex(10, 2));
        assertClose(feeder.volts("b", "a"), current.times(10));
        assertClose(feeder.volts("b", "b"), phasor(230, -120).minus(current.times(new Complex(0, 1))));
    }

    @Test
    void aBlownFuseLeavesOnePhaseDead() {
        SolvedFeeder feeder = SolvedFeeder.of(STREET
                + "line l head house conductors=abc r_ohm=0.1 closed=no opens=2\nload house conductors=abcg p_kw=3");

        assertThat(feeder.volts("house", "b")).isEqualTo(Complex.ZERO);
        assertThat(feeder.injectedKva("house", "b")).isEqualTo(Complex.ZERO);
        assertClose(feeder.volts("house", "a").abs(), (230 + Math.sqrt(230 * 230 - 4 * 0.1 * 1000)) / 2);
    }

    @Test
    void aLineThatIsOpenAtItsFarEndStillDrawsItsChargingCurrent() {
        SolvedFeeder feeder =
                SolvedFeeder.of(STREET + "line l head house conductors=abc r_ohm=0.01 b_us=1000 closed=no opens=4,5,6");

        assertClose(feeder.amperes("l", "head", "b"), 0.23);
        assertThat(feeder.volts("house", "b")).isEqualTo(Complex.ZERO);
    }

    @ParameterizedTest(name = "{0} at {1} p.u. draws {2}")
    @CsvSource({
        "1:0, 1.02, 1",
        "1:1, 1.02, 1.02",
        "0.5:0;0.5:2, 0.96, 0.9608",
        "1:0, 1.2, 1.306122449", // (1.2 / 1.05)²
        "1:1, 1.2, 1.371428571", // 1.2² / 1.05
        "1:0, 0.725, 0.5628289474", // 0.725 (1 / 0.95 + 0.5) / 2
        "1:0, 0.4, 0.16"
    })
    void aLoadFollowsItsModelInsideItsRangeAndTendsToAnImpedanceOutside(String terms, double vm, double kw) {
        SolvedFeeder feeder = SolvedFeeder.of("bus b kv=0.4\nbus c kv=0.4\nswitch s b c conductors=a\nsource b vm_pu="
                + vm + "\nload c conductors=ag p_kw=1 min_pu=0.95 max_pu=1.05 low_pu=0.5 p_terms=" + terms);

        assertClose(feeder.injectedKva("c", "a").re(), -kw);
    }

    @Test
    void aLoadWhosePowerJumpsAtTheSolutionStillConverges() {
        // At 0.95 p.u. the line carries 2,513 W. Just above it the load wants 2,650 W, and just below 2,350 W.
        SolvedFeeder feeder = SolvedFeeder.of(STREET + "line l head house conductors=a r_ohm=1\n"
                + "load house conductors=ag p_kw=2.35 leg_kv=0.23 p_terms=1:-2.34:0 min_pu=0.95");

        assertThat(feeder.volts("house", "a").abs()).isCloseTo(0.95 * 230, within(1.0));
    }

    @Test
    void aRegulatorMovesIntoItsBandAndSaysWhenItCannot() {
        String regulated = STREET
                + "transformer r head house conductors=ag kv=0.23 kva=100 x_percent=0.01 tap_winding=2\nregulator r band=2 volts=";

        assertClose(SolvedFeeder.of(regulated + 240).volts("house", "a").abs(), 230 * (1 + 7 * 0.00625));
        assertThat(SolvedFeeder.of(regulated + 240).flow().warnings()).isEmpty();
        assertThat(SolvedFeeder.of(regulated + 260).flow().warnings())
                .containsExactly("the regulator of r is 7.0 V below its set point and can move no further");
    }

    @Test
    void aCapacitorControlAddsStepsUntilTheReactiveFlowIsBelowItsSetting() {
        SolvedFeeder feeder = SolvedFeeder.of(STREET + """
                switch s head house conductors=abc
                load house conductors=abcg q_kvar=25
                shunt house id=c conductors=abcg q_kvar=-10 leg_kv=0.23 steps=4 steps_on=0
                capacitor_control c s measure=kvar on=8 off=-4
                """);

        assertClose(feeder.flow().totals().branches().get(0).from().qMvar(), 0.005);
    }

    @Test
    void aGeneratorHoldsItsVoltageAsFarAsItsLimitAllows() {
        String holding = STREET
                + "line l head house conductors=abc x_ohm=1\ngenerator house conductors=abcg leg_kv=0.23 vm_pu=1.02 min_kvar=0 max_kvar=";

        assertClose(SolvedFeeder.of(holding + 9).injectedKva("house", "a").im(), 234.6 * 4.6 / 1000);
        assertClose(SolvedFeeder.of(holding + 1.5).injectedKva("house", "a").im(), 0.5);
    }
}
