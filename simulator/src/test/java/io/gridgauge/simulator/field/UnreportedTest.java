package io.gridgauge.simulator.field;

import static io.gridgauge.simulator.field.Field.THREE_BUSES;
import static io.gridgauge.simulator.field.Field.TWO_BUSES;
import static io.gridgauge.simulator.field.Field.assertBus;
import static io.gridgauge.simulator.field.Field.assertDead;
import static io.gridgauge.simulator.field.Field.closed;
import static io.gridgauge.simulator.field.Field.p;
import static io.gridgauge.simulator.field.Field.q;
import static io.gridgauge.simulator.field.Field.threeBusReadings;
import static io.gridgauge.simulator.field.Field.vm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Method;
import io.gridgauge.readings.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

/** What the meters show and nobody reported. The states are those that {@link Field} works out by hand. */
class UnreportedTest {
    private final Random random = new Random(1);

    @Test
    void aBlownFuseLeavesItsBusesDeadUntilTheyReadAgain() {
        Field field = new Field(Method.CALIBRATED, "abc", THREE_BUSES);
        repeat(field, threeBusReadings(vm("c", 0.97)));

        Estimate dark = repeat(field, List.of(vm("a", 1), p("b", -2), q("b", 0), vm("c", 0), p("c", 0), q("c", 0)));

        assertDead(dark, "c");
        assertBus(dark, "b", Field.VOLTAGE_AT_2_MW, -2);
        assertThat(dark.warnings()).isNotEmpty();
        assertFinding(field, Finding.Kind.OUTAGE, "bc");

        assertBus(repeat(field, threeBusReadings(vm("c", 0.97))), "c", 0.97, -0.97);
        assertThat(field.findings()).isEmpty();
    }

    @Test
    void aFalseStatusIsOverruledByTheMetersBehindIt() {
        Field field = new Field(Method.CALIBRATED, "abc", THREE_BUSES);
        field.step(threeBusReadings(closed("bc", false), vm("c", 0.97), p("a", 2)));

        assertBus(repeat(field, threeBusReadings(vm("c", 0.97), p("a", 2))), "c", 0.97, -0.97);
        assertFinding(field, Finding.Kind.SWITCH, "bc");
    }

    /** Two lines in parallel have 0.05 p.u., so 2 MW leave (1 + √(1 − 4 · 0.05 · 0.2)) / 2 = 0.989898. */
    @Test
    void aClosedTieIsFoundThoughTheFileListsAHundredOthersFirst() {
        StringBuilder statements = new StringBuilder(TWO_BUSES + "line ac a c r_pu=0.1\n");
        for (int i = 0; i < 100; i++) {
            statements.append("line spare%d a c r_pu=0.1 closed=no\n".formatted(i));
        }
        Field field = new Field(Method.CALIBRATED, "abc", statements + "line tie a b r_pu=0.1 closed=no\n");
        for (int i = 0; i < 4; i++) {
            repeat(field, List.of(vm("a", 1), p("b", -2), q("b", 0), vm("b", Field.VOLTAGE_AT_2_MW)));
        }

        assertBus(repeat(field, List.of(vm("a", 1), p("b", -2), q("b", 0), vm("b", 0.989898))), "b", 0.989898, -2);
        assertFinding(field, Finding.Kind.SWITCH, "tie");
    }

    /** A susceptance of 0.2 p.u. behind a reactance of 0.1 gives 1 / (1 − 0.02) = 1.020408. */
    @Test
    void aCapacitorIsFoundThoughTheFileListsAHundredOthersFirst() {
        StringBuilder statements = new StringBuilder("source a\nline ab a b x_pu=0.1\nline ac a c x_pu=0.1\n");
        for (int i = 0; i < 100; i++) {
            statements.append("shunt c id=spare%d q_mvar=-2 steps_on=0\n".formatted(i));
        }
        Field field = new Field(Method.CALIBRATED, "abc", statements + "shunt b id=bank q_mvar=-2 steps_on=0\n");
        for (int i = 0; i < 4; i++) {
            repeat(field, List.of(vm("a", 1), vm("b", 1)));
        }

        assertBus(repeat(field, List.of(vm("a", 1), vm("b", 1.020408))), "b", 1.020408, 0);
        assertFinding(field, Finding.Kind.SHUNT, "bank");
    }

    @Test
    void anIslandThatAGeneratorKeepsLiveIsNotCalledDead() {
        Field field = new Field(Method.CALIBRATED, "abcd", TWO_BUSES + """
                line bc b c r_pu=0.1 closed=no
                line cd c d r_pu=0.1
                generator c p_mw=2 vm_pu=1
                load d p_mw=1.5
                """);

        Estimate estimate = repeat(
                field,
                List.of(
                        vm("a", 1),
                        p("a", 2.041685),
                        q("a", 0),
                        p("b", -2),
                        q("b", 0),
                        vm("c", 1),
                        p("d", -2),
                        q("d", 0)));

        assertBus(estimate, "d", Field.VOLTAGE_AT_2_MW, -2);
        assertFinding(field, Finding.Kind.ISLAND, "c");
    }

    @Test
    void aMeteredLoadThatTheFileLacksIsAddedAndNamed() {
        Field field = new Field(Method.CALIBRATED, "abc", TWO_BUSES + "line bc b c r_pu=0.1\n");

        assertBus(repeat(field, threeBusReadings(p("a", 2))), "c", 0.97, -0.97);
        assertFinding(field, Finding.Kind.MISSING_LOAD, "c");
        assertThat(field.findings().get(0).estimated()).isCloseTo(0.97, within(0.01));
    }

    /** While only the first three are read, one wrong voltmeter at the source is the cheaper story. */
    @Test
    void threeWrongRatiosAreNotBlamedOnTheSourcesVoltmeterOnceOthersBearItOut() {
        StringBuilder statements = new StringBuilder("source a\n");
        List<Reading> readings = new ArrayList<>(List.of(vm("a", 1).withSigma(0.002)));
        for (String bus : List.of("b", "c", "d", "e", "f", "g", "h")) {
            statements.append("transformer t%1$s a %1$s r_pu=0.005 x_pu=0.06\nload %1$s p_mw=0.1\n".formatted(bus));
            readings.add(vm(bus, "bcd".contains(bus) ? 1.025 : 1).withSigma(0.002));
        }
        Field field = new Field(Method.CALIBRATED, "abcdefgh", statements.toString());

        for (int step = 0; step < 40; step++) {
            field.step(readings.stream()
                    .limit(4 + step / 2)
                    .map(each -> each.withValue(each.value() + each.sigma() * random.nextGaussian()))
                    .toList());
        }

        assertThat(field.findings())
                .extracting(finding -> finding.kind() + " " + finding.element())
                .containsExactly("RATIO tb", "RATIO tc", "RATIO td");
    }

    @Test
    void leastSquaresAnswersWhenTwoMetersDisagreeAndWarns() {
        Estimate estimate = new Field(Method.WLS, "ab", TWO_BUSES).step(vm("a", 1), p("a", 3), q("b", 0), p("b", -1));

        assertThat(estimate.bus("b").pMw()).isBetween(-3.0, -1.0);
        assertThat(estimate.warnings()).isNotEmpty();
    }

    @Test
    void leastSquaresNeverWithholdsAVoltageThatWasRead() {
        BusEstimate bus =
                new Field(Method.WLS, "ab", TWO_BUSES).step(vm("b", 0.99)).bus("b");

        assertThat(bus.vmPu()).isCloseTo(0.99, Field.VOLTAGE);
        assertThat(bus.pMw()).isNaN();
    }

    /** Eight steps, with a trace of noise so that no sensor seems stuck. */
    private Estimate repeat(Field field, List<Reading> readings) {
        Estimate last = null;
        for (int step = 0; step < 8; step++) {
            last = field.step(readings.stream()
                    .map(each -> Field.reading(each.point(), each.value() * (1 + 1e-5 * random.nextGaussian()))
                            .withSigma(each.sigma()))
                    .toList());
        }
        return last;
    }

    private static void assertFinding(Field field, Finding.Kind kind, String element) {
        assertThat(field.findings()).extracting(Finding::kind, Finding::element).containsExactly(tuple(kind, element));
    }
}
