package io.gridgauge.grid;

import static io.gridgauge.grid.SolvedFeeder.assertClose;
import static io.gridgauge.grid.SolvedFeeder.phasor;
import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Each connection against a hand calculation. The loads are resistances, so every answer is a voltage divider. */
class TransformerConnectionsTest {
    private static final String SUPPLY = """
            bus hv kv=10
            bus lv kv=0.4
            source hv
            """;
    private static final String RESISTIVE = " p_terms=1:2\n";
    private static final double HV_VOLTS = 10_000 / Math.sqrt(3);
    private static final double LV_VOLTS = 400 / Math.sqrt(3);

    /** Of every two-winding unit here, per unit of its own rating. */
    private static final Complex LEAKAGE = new Complex(0.01, 0.04);

    private static final String IMPEDANCE = " r_percent=0.5 x_percent=4 ";

    @ParameterizedTest(name = "{0}")
    @CsvSource({
        "YNyn0, abcg;abcg, no, 0",
        "Yyn0, abcn;abcg, no, 0",
        "YNy0, abcg;abcn, no, 0",
        "Dyn1, abc;abcg, no, -30",
        "Dyn11, abc;abcg, yes, 30",
        "YNd1, abcg;abc, no, -30",
        "Yd1, abcn;abc, no, -30",
        "Yd11, abcn;abc, yes, 30",
        "Dd0, abc;abc, no, 0"
    })
    void halfLoadDropsTheLeakageVoltageBehindThePhaseShift(
            String group, String conductors, String leading, double shift) {
        SolvedFeeder feeder = SolvedFeeder.of(SUPPLY + "transformer t hv lv kv=10;0.4 kva=100" + IMPEDANCE
                + "conductors=" + conductors + " leading=" + leading + "\nload lv conductors=abc p_kw=50" + RESISTIVE);

        Complex divider = Complex.ONE.plus(LEAKAGE.times(0.5)).inverse();
        assertClose(feeder.volts("lv", "a", "b"), phasor(400, 30 + shift).times(divider));
        assertClose(feeder.volts("lv", "b", "c"), phasor(400, -90 + shift).times(divider));
        assertClose(feeder.amperes("t", "lv", "c"), 50_000 / (3 * LV_VOLTS) * divider.abs());
    }

    @Test
    void theLowVoltageSideLagsAlsoWhenItIsTheFirstWinding() {
        SolvedFeeder feeder =
                SolvedFeeder.of(SUPPLY + "transformer t lv hv kv=0.4;10 kva=100 conductors=abcg;abc" + IMPEDANCE);

        assertClose(feeder.volts("lv", "a"), phasor(LV_VOLTS, -30));
    }

    @Test
    void aTapOnEachWindingScalesItsVoltage() {
        SolvedFeeder feeder = SolvedFeeder.of(
                SUPPLY + "transformer t hv lv kv=10;0.4 kva=100 conductors=abcg ratio=0.95;1.025" + IMPEDANCE);

        assertClose(feeder.volts("lv", "a"), phasor(LV_VOLTS * 1.025 / 0.95, 0));
    }

    @Test
    void oneLoadedPhaseBehindADeltaDrawsOnTwoLinesAndReturnsThroughTheGrounding() {
        SolvedFeeder feeder = SolvedFeeder.of(
                SUPPLY + "transformer t hv lv kv=10;0.4 kva=100 conductors=abc;abcn grounding_ohm=;0.3 anti_float_ppm=0"
                        + IMPEDANCE + "\nload lv conductors=ag p_kw=20 leg_kv=0.2" + RESISTIVE);

        // The load is 2 ohms, and the base of the leakage 1.6 ohms.
        Complex current = phasor(LV_VOLTS, -30).over(new Complex(2.3, 0).plus(LEAKAGE.times(1.6)));
        assertClose(feeder.volts("lv", "a"), current.times(2));
        assertClose(feeder.volts("lv", "n"), current.times(-0.3));
        assertClose(feeder.amperes("t", "hv", "a"), current.abs() * LV_VOLTS / 10_000);
        assertClose(feeder.amperes("t", "hv", "c"), current.abs() * LV_VOLTS / 10_000);
        assertThat(feeder.amperes("t", "hv", "b")).isLessThan(1e-5);
    }

    @Test
    void aClosedDeltaSharesALineToLineLoadTwoToOne() {
        SolvedFeeder feeder = SolvedFeeder.of(SUPPLY + "transformer t hv lv kv=10;0.4 kva=100 conductors=abc"
                + IMPEDANCE + "\nload lv conductors=ab p_kw=40" + RESISTIVE);

        // The load is 4 ohms. One coil, on a base of 4.8 ohms, is in parallel with the other two.
        Complex current = phasor(400, 30).over(new Complex(4, 0).plus(LEAKAGE.times(4.8 * 2 / 3)));
        assertClose(feeder.volts("lv", "a", "b"), current.times(4));
    }

    @ParameterizedTest(name = "{0}")
    @CsvSource({"open delta, ab, bc, 10, -210", "open wye-open delta, ag, bg, 5.773502691896258, -240"})
    void theMissingLegOfAnOpenBankIsFedThroughBothUnits(
            String bank, String first, String second, String kv, double angle) {
        String unit = " kva=50 kv=" + kv + ";0.4" + IMPEDANCE + "conductors=";
        SolvedFeeder feeder = SolvedFeeder.of(SUPPLY + "transformer t1 hv lv" + unit + first
                + ";ab\ntransformer t2 hv lv" + unit + second + ";bc\nload lv conductors=ca p_kw=40" + RESISTIVE);

        // The load is 4 ohms, and each unit's base 3.2 ohms.
        Complex current = phasor(400, angle).over(new Complex(4, 0).plus(LEAKAGE.times(2 * 3.2)));
        assertClose(feeder.volts("lv", "c", "a"), current.times(4));
    }

    @Test
    void aLoadOnOneLegOfACentreTapLowersTheOtherByThePrimarysShare() {
        SolvedFeeder feeder = SolvedFeeder.of("""
                bus hv kv=10
                bus lv kv=0.208
                source hv
                transformer t hv lv lv conductors=bg;ag;gb wiring=wye kv=6;0.12;0.12 kva=25 r_percent=0.6;1.2;1.2 x_percent=2;2;1.6
                load lv conductors=ag p_kw=12.5 leg_kv=0.12 p_terms=1:2
                """);

        // As a star, the primary has 0.6 + 1.2j percent and each half 1.2 + 0.8j. The load is 2 per unit.
        Complex open = phasor(HV_VOLTS / 50, -120);
        Complex current = open.over(new Complex(2.018, 0.02));
        assertClose(feeder.volts("lv", "a"), current.times(2));
        assertClose(
                feeder.volts("lv", "b"),
                current.times(new Complex(0.006, 0.012)).minus(open));
    }

    @Test
    void threeWindingsActAsTheirStarEquivalent() {
        SolvedFeeder feeder = SolvedFeeder.of(SUPPLY + """
                bus mv kv=3
                transformer t hv mv lv conductors=abc;abcg;abcg kv=10;3;0.4 kva=1000 x_percent=8;10;6
                load mv conductors=abcg p_kw=1000 p_terms=1:2
                """);

        // The arms are 6, 2 and 4 percent, and the idle winding has the star point's voltage.
        Complex current = phasor(1, -30).over(new Complex(1, 0.08));
        assertClose(feeder.volts("mv", "a"), current.times(3000 / Math.sqrt(3)));
        assertClose(feeder.volts("lv", "a"), current.times(new Complex(1, 0.02)).times(LV_VOLTS));
    }

    @Test
    void anUngroundedDeltaWithoutAnyShuntIsStillSolved() {
        SolvedFeeder feeder = SolvedFeeder.of(
                SUPPLY + "transformer t hv lv kv=10;0.4 kva=100 conductors=abc anti_float_ppm=0" + IMPEDANCE);

        assertClose(feeder.volts("lv", "a"), phasor(LV_VOLTS, 0));
    }
}
