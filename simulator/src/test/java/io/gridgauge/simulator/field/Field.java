package io.gridgauge.simulator.field;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.Rejection;
import io.gridgauge.simulator.internal.Scenario;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.assertj.core.data.Offset;

/**
 * An estimator that is fed step by step, with the words to describe small feeders and their readings.
 *
 * <p>The feeders have a base of 10 MVA and mostly resistive lines, so that they can be solved by hand: from 1 p.u., a
 * load p behind a resistance r sees v = (1 + sqrt(1 - 4 r p)) / 2, and the source gives p / v. Their nameplates differ
 * from the readings on purpose.
 */
final class Field implements FeederEstimator.Listener {
    static final String FEEDER = "f1";
    static final Offset<Double> VOLTAGE = within(2e-4);
    static final Offset<Double> POWER = within(5e-3);

    /** 2 MW behind 0.1 p.u. */
    static final double VOLTAGE_AT_2_MW = 0.979583;

    static final double SUPPLY_FOR_2_MW = 2.041685;

    /** a --- b */
    static final String TWO_BUSES = """
            source a
            line ab a b r_pu=0.1
            load b p_mw=1.5 q_mvar=0.3
            """;

    /** a --- b --- c. With 0.1 p.u. of current to each load, b takes 0.98 MW at 0.98 p.u. and c 0.97 MW at 0.97. */
    static final String THREE_BUSES = TWO_BUSES + """
            line bc b c r_pu=0.1
            load c p_mw=1.5 q_mvar=0.3
            """;

    private final FeederEstimator estimator;
    private final List<Estimate> estimates = new ArrayList<>();
    private final List<Rejection> rejections = new ArrayList<>();
    private Instant time = Scenario.DEFAULT_START;

    Field(Feeder feeder) {
        estimator = new FeederEstimator(feeder);
    }

    Field(Method method, Network network) {
        this(new Feeder(FEEDER, network, Settings.DEFAULTS.withMethod(method)));
    }

    Field(Method method, String buses, String statements) {
        this(method, network(buses, statements));
    }

    /** A feeder of 20 kV, with one bus for each letter of {@code buses}. */
    static Network network(String buses, String statements) {
        StringBuilder text = new StringBuilder("gridgauge-feeder 2\nnetwork field base_mva=10\n");
        buses.chars().forEach(id -> text.append("bus ").appendCodePoint(id).append(" kv=20\n"));
        return FeederFile.parse(text + statements, "field");
    }

    Estimate step(Reading... readings) {
        return step(List.of(readings));
    }

    /** Sends the readings in the next step, each at its second within the minute, and closes it. */
    Estimate step(List<Reading> readings) {
        Instant start = time;
        send(readings);
        Estimate estimate = estimates.get(estimates.size() - 1);
        assertThat(estimate.time()).as("the time of the newest estimate").isEqualTo(start);
        return estimate;
    }

    /** As {@link #step}, for readings that need not lead to an estimate. */
    void send(List<Reading> readings) {
        for (Reading reading : readings) {
            estimator.accept(reading.withTime(time.plusSeconds(reading.time().getEpochSecond() % 60)), this);
        }
        estimator.closeOpenSteps(this);
        time = time.plus(Settings.DEFAULTS.step());
    }

    List<Finding> findings() {
        return estimator.findings();
    }

    List<Rejection> rejections() {
        return rejections;
    }

    @Override
    public void onEstimate(Estimate estimate) {
        estimates.add(estimate);
    }

    @Override
    public void onRejected(Reading reading, Rejection rejection) {
        rejections.add(rejection);
    }

    static Reading vm(String bus, double pu) {
        return reading(Point.atBus(bus, Quantity.VM_PU), pu).withSigma(1e-4);
    }

    static Reading p(String bus, double mw) {
        return reading(Point.atBus(bus, Quantity.P_MW), mw).withSigma(1e-3);
    }

    static Reading q(String bus, double mvar) {
        return reading(Point.atBus(bus, Quantity.Q_MVAR), mvar).withSigma(1e-3);
    }

    static Reading pInto(String branch, String bus, double mw) {
        return reading(Point.intoBranch(bus, branch, Quantity.P_MW), mw).withSigma(1e-3);
    }

    static Reading qInto(String branch, String bus, double mvar) {
        return reading(Point.intoBranch(bus, branch, Quantity.Q_MVAR), mvar).withSigma(1e-3);
    }

    static Reading closed(String device, boolean closed) {
        return reading(Point.ofBranch(device, Quantity.CLOSED), closed ? 1 : 0);
    }

    static Reading reading(Point point, double value) {
        return Reading.of(Instant.EPOCH, FEEDER, point, value);
    }

    /** The readings that fix the state of {@link #THREE_BUSES}, and any more. */
    static List<Reading> threeBusReadings(Reading... more) {
        List<Reading> readings =
                new ArrayList<>(List.of(vm("a", 1), p("b", -0.98), q("b", 0), p("c", -0.97), q("c", 0)));
        readings.addAll(List.of(more));
        return readings;
    }

    static void assertThreeBusState(Estimate estimate) {
        assertSolved(estimate);
        assertBus(estimate, "a", 1, 2);
        assertBus(estimate, "b", 0.98, -0.98);
        assertBus(estimate, "c", 0.97, -0.97);
    }

    static void assertSolved(Estimate estimate) {
        assertThat(estimate.solver().status()).isEqualTo(SolverReport.Status.CONVERGED);
        assertThat(estimate.suspects()).isEmpty();
    }

    static void assertBus(Estimate estimate, String bus, double vmPu, double pMw) {
        assertThat(estimate.bus(bus).vmPu()).as("|v| at %s", bus).isCloseTo(vmPu, VOLTAGE);
        assertThat(estimate.bus(bus).pMw()).as("p at %s", bus).isCloseTo(pMw, POWER);
    }

    static void assertDead(Estimate estimate, String bus) {
        assertThat(estimate.bus(bus).basis()).as("the basis of %s", bus).isEqualTo(BusEstimate.Basis.DEAD);
        assertBus(estimate, bus, 0, 0);
    }
}
