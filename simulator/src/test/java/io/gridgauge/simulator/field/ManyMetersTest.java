package io.gridgauge.simulator.field;

import static io.gridgauge.simulator.field.Field.p;
import static io.gridgauge.simulator.field.Field.pInto;
import static io.gridgauge.simulator.field.Field.q;
import static io.gridgauge.simulator.field.Field.qInto;
import static io.gridgauge.simulator.field.Field.vm;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.util.ArrayList;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** So many customers are read that their meters are screened before the fit. The network must keep the last word. */
class ManyMetersTest {
    private static final int CUSTOMERS = 800;
    private static final double USUAL_MW = 0.1;
    private static final double JUMPED_MW = 0.5;

    private final Field field = new Field(Method.CALIBRATED, FeederFile.parse(star(), "star"));
    private final SplittableRandom random = new SplittableRandom(1);
    private int usualIterations;

    /** Each customer has a line of its own from the source, which loses less than 0.01%. */
    private static String star() {
        StringBuilder text = new StringBuilder("gridgauge-feeder 1\nnetwork star base_mva=10\nbus s kv=20\nsource s\n");
        for (int i = 0; i < CUSTOMERS; i++) {
            text.append("bus c# kv=20\nline l# s c# r_pu=0.001\nload c# p_mw=0.1 q_mvar=0.03\n".replace("#", "" + i));
        }
        return text.toString();
    }

    @BeforeEach
    void learn() {
        for (int step = 0; step < 12; step++) {
            usualIterations = step(USUAL_MW + 1e-4 * step).solver().acIterations();
        }
    }

    @Test
    void aJumpThatNothingChecksIsHeldBackOnceAndCostsNoFurtherFit() {
        Estimate first = step(JUMPED_MW), second = step(JUMPED_MW + 0.001);

        assertHeldBack(first);
        assertThat(first.solver().acIterations()).isEqualTo(usualIterations);
        assertBelieved(second);
    }

    @Test
    void aJumpThatItsLineBearsOutIsBelievedAtOnce() {
        assertBelieved(step(JUMPED_MW, pInto("l0", "s", JUMPED_MW), qInto("l0", "s", 0.03)));
    }

    @Test
    void aJumpThatItsLineContradictsIsNeverBelieved() {
        for (int step = 0; step < 3; step++) {
            assertHeldBack(step(JUMPED_MW + 0.001 * step, pInto("l0", "s", USUAL_MW), qInto("l0", "s", 0.03)));
        }
    }

    private static void assertHeldBack(Estimate estimate) {
        assertThat(estimate.suspects()).extracting(Suspect::point).containsExactly(Point.atBus("c0", Quantity.P_MW));
        assertThat(estimate.bus("c0").pMw()).isCloseTo(-USUAL_MW, within(0.02));
    }

    private static void assertBelieved(Estimate estimate) {
        assertThat(estimate.suspects()).isEmpty();
        assertThat(estimate.bus("c0").pMw()).isCloseTo(-JUMPED_MW, within(0.005));
    }

    /** The first customer's meter reads so much, and the others move by up to 5%. */
    private Estimate step(double firstMw, Reading... more) {
        List<Reading> readings = new ArrayList<>(List.of(more));
        readings.add(vm("s", 1 + random.nextDouble(-1e-4, 1e-4)));
        for (int i = 0; i < CUSTOMERS; i++) {
            readings.add(p("c" + i, i == 0 ? -firstMw : -USUAL_MW * random.nextDouble(0.95, 1.05)));
            readings.add(q("c" + i, -0.03 * random.nextDouble(0.95, 1.05)));
        }
        return field.step(readings);
    }
}
