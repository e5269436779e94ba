package io.gridgauge.simulator.field;

import static io.gridgauge.simulator.field.Field.THREE_BUSES;
import static io.gridgauge.simulator.field.Field.assertBus;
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

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.readings.Reading;
import java.util.List;
import org.junit.jupiter.api.Test;

/** Too few readings, or enough of them in the wrong places. */
class ObservabilityTest {
    /** a --- b --- c --- d --- e --- f */
    private static final String CHAIN = """
            source a
            line ab a b r_pu=0.02
            line bc b c r_pu=0.02
            line cd c d r_pu=0.02
            line de d e r_pu=0.02
            line ef e f r_pu=0.02
            load b p_mw=1.2 q_mvar=0.2
            load c p_mw=1.2 q_mvar=0.2
            load d p_mw=1.2 q_mvar=0.2
            load e p_mw=1.2 q_mvar=0.2
            load f p_mw=1.2 q_mvar=0.2
            """;

    /** Thirteen readings for eleven unknowns. Each load draws 0.1 p.u. of current, so b is at 0.99 and c at 0.982. */
    private static final List<Reading> NEAR_HALF = List.of(
            vm("a", 1),
            p("a", 5),
            q("a", 0),
            vm("b", 0.99),
            p("b", -0.99),
            q("b", 0),
            vm("c", 0.982),
            p("c", -0.982),
            q("c", 0),
            pInto("ab", "a", 5),
            qInto("ab", "a", 0),
            pInto("bc", "b", 3.96),
            qInto("bc", "b", 0));

    @Test
    void theUnreadHalfOfAFeederIsInferredWithWiderSigmas() {
        Estimate estimate = new Field(Method.CALIBRATED, "abcdef", CHAIN).step(NEAR_HALF);

        assertSolved(estimate);
        assertBus(estimate, "c", 0.982, -0.982);
        BusEstimate read = estimate.bus("c");
        assertThat(read.basis()).isEqualTo(BusEstimate.Basis.MEASURED);
        assertThat(estimate.buses().subList(3, 6)).allSatisfy(unread -> {
            assertThat(unread.basis()).isEqualTo(BusEstimate.Basis.INFERRED);
            assertThat(unread.pSigmaMw()).isGreaterThan(10 * read.pSigmaMw());
            assertThat(unread.pMw()).isCloseTo(-0.97, within(2 * unread.pSigmaMw()));
        });
        assertThat(estimate.bus("f").vmSigmaPu()).isGreaterThan(3 * read.vmSigmaPu());
        assertThat(estimate.bus("f").vmPu())
                .isCloseTo(0.97, within(2 * estimate.bus("f").vmSigmaPu()));
    }

    @Test
    void wlsNamesTheBusesThatTheReadingsDoNotReach() {
        Estimate estimate = new Field(Method.WLS, "abcdef", CHAIN).step(NEAR_HALF);

        assertThat(estimate.solver().status()).isEqualTo(SolverReport.Status.UNOBSERVABLE);
        assertThat(estimate.unobservableBuses()).contains("e", "f").doesNotContain("a", "b", "c");
        assertThat(estimate.bus("f").vmPu()).isNaN();
        assertBus(estimate, "c", 0.982, -0.982);
    }

    @ForBothAcMethods
    void aFeederThatStartsWithoutMeasurementsIsRightAsSoonAsTheyCome(Method method) {
        Field field = new Field(method, "abc", THREE_BUSES);
        field.send(List.of(closed("bc", true)));
        field.send(List.of());
        field.send(threeBusReadings().stream().map(Reading::markedBad).toList());

        assertThreeBusState(field.step(threeBusReadings()));
    }
}
