package io.gridgauge.readings.internal;

import static io.gridgauge.readings.Rejection.Reason.INVALID_POINT;
import static io.gridgauge.readings.Rejection.Reason.INVALID_VALUE;
import static io.gridgauge.readings.internal.TimelineRig.LOAD;
import static io.gridgauge.readings.internal.TimelineRig.LOAD_CHANNEL;
import static io.gridgauge.readings.internal.TimelineRig.MINUTES;
import static io.gridgauge.readings.internal.TimelineRig.at;
import static io.gridgauge.readings.internal.TimelineRig.map;
import static io.gridgauge.readings.internal.TimelineRig.mapped;
import static io.gridgauge.readings.internal.TimelineRig.sigma;
import static io.gridgauge.readings.internal.TimelineRig.tag;
import static io.gridgauge.readings.internal.TimelineRig.value;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.formats.FeederFile;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.internal.Channel.Kind;
import java.util.List;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** The balanced network has 10 MVA and 20 kV, which is 11.547 kV to neutral. */
class MeterQuantitiesTest {
    /** Three phases from a to b, and phase b alone from there to c. One per unit is 230.94 V, 100 kW and 433.01 A. */
    private static final Network PHASES = FeederFile.parse("""
            gridgauge-feeder 2
            network n phases=yes base_mva=0.1
            bus a kv=0.4
            bus b kv=0.4
            bus c kv=0.4
            source a
            line main a b conductors=abc r_ohm=0.01
            line spur b c conductors=b r_ohm=0.01
            load c conductors=bg p_kw=5
            """, "phases");

    private static final Point VOLTAGE = Point.atBus("b", Quantity.VM_PU);
    private static final int VOLTAGE_CHANNEL = Channel.of(Kind.VM, 1);

    private final TimelineRig rig = new TimelineRig();
    private final TimelineRig phases = new TimelineRig(PHASES, PointMap.EMPTY, MINUTES, Retention.WINDOW);

    @ParameterizedTest
    @CsvSource({
        "b, '', VM_V, ALL, 19000, VM, 1, 0.95",
        "b, '', VLN_V, ALL, 11547, VM, 1, 1",
        "b, '', VLN_KV, A, 11.547, VM, 1, 1",
        "b, '', VM_KV, C, 11.547, VM, 1, 1",
        "b, '', VM_KV, BC, 19, VM, 1, 0.95",
        "b, '', VA_DEG, B, -121, VA, 1, -0.017453",
        "b, '', VA_DEG, CA, 151, VA, 1, 0.017453",
        "b, '', P_W, ALL, -5e5, P, 1, -0.05",
        "b, '', P_KW, A, -500, P, 1, -0.15",
        "b, '', Q_VAR, ALL, 5e5, Q, 1, 0.05",
        "b, '', Q_KVARH, ALL, 10, Q, 1, 0.06",
        "a, l, I_A, B, 28.8675, I_FROM, 0, 0.1",
        "a, l, IA_DEG, ALL, -30, IA_FROM, 0, -0.523599",
        "b, l, PHI_DEG, ALL, 30, PHI_TO, 0, 0.523599"
    })
    void aBalancedNetworkGetsTheChannelOfAllPhases(
            String bus,
            String branch,
            Quantity quantity,
            Phase phase,
            double value,
            Kind kind,
            int index,
            double perUnit) {
        Slice slice = rig.offer(phase, at(0, Point.located(bus, branch, quantity), value))
                .idle()
                .last();
        assertThat(slice.size()).isOne();
        assertThat(value(slice, Channel.of(kind, index))).isCloseTo(perUnit, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource({
        "c, '', VM_V, B, 230.94, VM, 2, 1",
        "b, '', VM_V, CA, 380, VM, 1, 0.95",
        "b, '', VM_KV, ALL, 0.38, VM, 1, 0.95",
        "c, '', P_KW, B, -5, P, 2, -0.05",
        "b, '', P_KW, AB, -5, P, 1, -0.05",
        "b, spur, I_A, B, 43.301, I_FROM, 1, 0.1"
    })
    void aMultiPhaseNetworkKeepsThePhase(
            String bus,
            String branch,
            Quantity quantity,
            Phase phase,
            double value,
            Kind kind,
            int index,
            double perUnit) {
        Slice slice = phases.offer(phase, at(0, Point.located(bus, branch, quantity), value))
                .idle()
                .last();
        assertThat(value(slice, Channel.of(kind, index, phase))).isCloseTo(perUnit, within(1e-5));
    }

    @ParameterizedTest
    @CsvSource({
        "c, '', VM_V, A, bus c has no phase a",
        "c, '', VM_V, AB, bus c has no phase ab",
        "b, '', VM_V, N, bus b has no phase n",
        "b, spur, I_A, A, branch spur at bus b has no phase a",
        "b, main, I_A, AB, i_a cannot be of phase ab",
        "b, '', P_KW, N, p_kw cannot be of phase n",
        "b, '', VLN_V, AB, vln_v cannot be of phase ab"
    })
    void aPhaseThatCannotBeReadThereIsRejected(
            String bus, String branch, Quantity quantity, Phase phase, String detail) {
        assertThat(phases.offer(phase, at(0, Point.located(bus, branch, quantity), 1)).details)
                .containsExactly(detail);
        assertThat(phases.rejections).containsExactly(INVALID_POINT);
    }

    @Test
    void equalReadingsOfThreePhasesAreNoDuplicatesAndTheirPowersAddUp() {
        List.of(Phase.A, Phase.B, Phase.C)
                .forEach(phase -> rig.offer(phase, at(0, LOAD, -0.3).withSigma(0.01)));
        assertThat(value(rig.idle().last(), LOAD_CHANNEL)).isCloseTo(-0.09, within(1e-12));
        assertThat(rig.last().sigma(0)).isCloseTo(0.001 * Math.sqrt(3), within(1e-12));
    }

    @Test
    void aPhaseOutsideItsLimitsIsNamedThoughTheMeanIsInside() {
        rig.offer(Phase.A, at(0, VOLTAGE, 0.88))
                .offer(Phase.B, at(0, VOLTAGE, 1.04))
                .offer(Phase.C, at(0, VOLTAGE, 1.05));
        assertThat(value(rig.idle().last(), VOLTAGE_CHANNEL)).isCloseTo(0.99, within(1e-12));
        assertThat(rig.notes)
                .singleElement()
                .extracting(Note::message)
                .asString()
                .contains("phase a of bus b reads 0.88");
    }

    @Test
    void oneExactPhaseSaysLittleOfTheMeanOrTheSum() {
        rig.offer(Phase.A, at(0, VOLTAGE, 1).withSigma(0))
                .offer(Phase.A, at(0, LOAD, -0.5).withSigma(0));
        assertThat(sigma(rig.idle().last(), VOLTAGE_CHANNEL)).isGreaterThan(0.01);
        assertThat(sigma(rig.last(), LOAD_CHANNEL)).isGreaterThan(0.03);
    }

    @Test
    void partsOfOnePhaseAddUpUnlessAnotherIsOfAllPhases() {
        String[] lines = {
            "tag,bus,quantity,phase,part", "X,b,p_kw,a,yes", "Y,b,p_kw,L1,yes", "Z,c,p_kw,b,yes", "T,c,p_kw,,yes"
        };
        TimelineRig parts = new TimelineRig(PHASES, map(lines), MINUTES, Retention.WINDOW);
        Slice slice = parts.offer(tag(0, "X", 1), tag(0, "Y", 2), tag(0, "Z", 3), tag(0, "T", 4))
                .idle()
                .last();
        assertThat(slice.size()).isEqualTo(2);
        assertThat(value(slice, Channel.of(Kind.P, 1, Phase.A))).isCloseTo(0.03, within(1e-12));
        assertThat(value(slice, Channel.of(Kind.P, 2))).isCloseTo(0.07, within(1e-12));
    }

    /** The triangle is 3, 4, 5. */
    @ParameterizedTest
    @CsvSource({
        "P_MW, -4, PF, 0.8, -0.4, -0.3",
        "P_MW, -4, PF, -0.8, -0.4, 0.3",
        "S_KVA, -5000, PF, 0.8, -0.4, -0.3",
        "S_MVA, 5, P_MW, -4, -0.4, -0.3",
        "S_MVA, -5, Q_MVAR, 3, -0.4, 0.3",
        "P_MW, -4, PF, 1, -0.4, 0"
    })
    void twoSidesOfThePowerTriangleGivePAndQ(
            Quantity one, double first, Quantity other, double second, double p, double q) {
        Slice slice = rig.offer(at(0, Point.atBus("b", one), first), at(0, Point.atBus("b", other), second))
                .idle()
                .last();
        assertThat(slice.size()).isEqualTo(2);
        assertThat(value(slice, LOAD_CHANNEL)).isCloseTo(p, within(1e-9));
        assertThat(value(slice, Channel.of(Kind.Q, 1))).isCloseTo(q, within(1e-9));
        assertThat(sigma(slice, Channel.of(Kind.Q, 1))).isBetween(0.003, 0.2);
    }

    @Test
    void aPowerFactorAloneIsNamed() {
        assertThat(rig.offer(at(0, Point.atBus("b", Quantity.PF), 0.9))
                        .idle()
                        .last()
                        .size())
                .isZero();
        assertThat(rig.notes)
                .singleElement()
                .extracting(Note::message)
                .asString()
                .contains("pf at bus b");
    }

    @ParameterizedTest
    @CsvSource({"ALL, 0.59, too low", "ALL, 1.68, too high", "A, 1.73, too high", "AB, 0.58, too low"})
    void aVoltageOffByRootThreeIsNamedAndNeverBelieved(Phase phase, double perUnit, String words) {
        LongStream.range(0, 20).forEach(minute -> phases.offer(phase, at(60 * minute, VOLTAGE, perUnit)));
        assertThat(phases.idle().closed).hasSize(20).allMatch(slice -> slice.size() == 0);
        assertThat(phases.notes)
                .hasSize(20)
                .allMatch(note ->
                        note.kind() == Note.Kind.WRONG_UNIT && note.message().contains(words));
    }

    @Test
    void onePhaseThatSagsToSuchAVoltageIsBelieved() {
        phases.offer(Phase.A, at(0, VOLTAGE, 1))
                .offer(Phase.B, at(0, VOLTAGE, 0.55))
                .offer(Phase.A, at(60, VOLTAGE, 0.55));
        assertThat(phases.idle().closed).extracting(Slice::size).containsExactly(2, 1);
    }

    @Test
    void aDoublePointIsReadByItsCodes() {
        TimelineRig coded = mapped("tag,branch,quantity,states", "S,s,closed,1=open 2=closed");
        coded.offer(tag(0, "S", 1))
                .scans(0, 1)
                .offer(tag(60, "S", 3), tag(120, "S", 2))
                .scans(2)
                .idle();
        assertThat(coded.closed)
                .extracting(slice -> slice.switching().closed(1))
                .containsExactly(false, false, true);
        assertThat(coded.rejections).containsExactly(INVALID_VALUE);
        assertThat(rig.offer(at(0, Point.ofBranch("s", Quantity.CLOSED), 2))
                        .details
                        .get(0))
                .contains("1=open|2=closed");
    }

    @Test
    void aCapacitorFollowsItsBreakerAndItsSteps() {
        Network network = FeederFile.parse(
                "gridgauge-feeder 2\nnetwork n\nbus a\nsource a\nshunt a id=C1 q_kvar=-100 steps=4 steps_on=2\n", "n");
        TimelineRig bank = new TimelineRig(network, PointMap.EMPTY, MINUTES, Retention.WINDOW);
        Point breaker = Point.atBus("a", Quantity.CLOSED);
        Point steps = Point.ofBranch("C1", Quantity.TAP);
        bank.offer(at(0, breaker, 1), at(60, steps, 3), at(120, breaker, 0), at(180, breaker, 1), at(180, steps, 5));
        assertThat(bank.idle().closed)
                .extracting(slice -> slice.switching().steps(0))
                .containsExactly(4, 3, 0, 3);
        assertThat(bank.rejections).containsExactly(INVALID_VALUE);
    }
}
