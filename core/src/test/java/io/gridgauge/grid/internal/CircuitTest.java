package io.gridgauge.grid.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.formats.FeederFile;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.Rating;
import java.util.Random;
import org.junit.jupiter.api.Test;

class CircuitTest {
    private static final Network VILLAGE = NetworkFiles.read("../examples/village.feeder");

    @Test
    void aRadialFeederIsOrderedFromItsLeavesWithNoFill() {
        Circuit circuit = Circuit.of(random(new Random(1), 10_000, 0, 0));

        assertThat(circuit.factor().later()).hasSize(9_999);
        assertThat(circuit.nodeOf(circuit.referenceBus(0))).isEqualTo(9_999);
    }

    @Test
    void powerBalancesAtEveryBusOfRandomlySwitchedMeshes() {
        Random random = new Random(2);
        for (int trial = 0; trial < 100; trial++) {
            Network network = random(random, 30, 12, 0.3);
            Switching switching = Switching.of(network);
            for (int opened = 0; opened < 8; opened++) {
                switching = switching.withClosed(random.nextInt(Switching.deviceCount(network)), false);
            }
            assertBalanced(Circuit.of(network, switching));
        }
    }

    @Test
    void aMeshTooDenseToFactoriseIsRefused() {
        Network tangle = random(new Random(3), 3000, 15_000, 0);

        assertThatThrownBy(() -> Circuit.of(tangle))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("too densely meshed");
    }

    @Test
    void closingATieFeedsASectionThatAnOpenLineLeftDead() {
        Switching opened = Switching.of(VILLAGE).withClosed(Switching.device(VILLAGE, "L3"), false);
        Switching fedBack = opened.withClosed(Switching.device(VILLAGE, "tie"), true);
        int farm = VILLAGE.busIndex("farm");

        assertThat(Circuit.of(VILLAGE, opened).nodeOf(farm)).isEqualTo(-1);
        assertThat(Circuit.of(VILLAGE, fedBack).nodeOf(farm)).isNotNegative();
    }

    @Test
    void startVoltagesFollowTheTapsAndThePhaseShifts() {
        Circuit circuit = Circuit.of(VILLAGE, Switching.of(VILLAGE).withTap(VILLAGE.branchIndex("T1"), 4));

        assertThat(circuit.startVm(circuit.nodeOf(VILLAGE.busIndex("lane"))))
                .isCloseTo(415 / 400.0 / 1.05, within(1e-12));
        assertThat(circuit.startVa(circuit.nodeOf(VILLAGE.busIndex("mill")))).isCloseTo(-Math.PI / 6, within(1e-12));
    }

    @Test
    void startVoltagesSpreadALoopsDisagreementByImpedance() {
        Network network = FeederFile.parse("""
                gridgauge-feeder 1
                network loop
                bus a
                bus b
                source a
                transformer shifted a b x_pu=0.3 shift_deg=8
                line straight a b x_pu=0.1
                """, "loop");
        Circuit circuit = Circuit.of(network);

        assertThat(Math.toDegrees(circuit.startVa(circuit.nodeOf(1)))).isCloseTo(-2, within(1e-12));
    }

    @Test
    void aSwitchingStateIsAValueThatSurvivesBeingStored() {
        Switching original = Switching.of(VILLAGE);
        Switching changed = original.withTap(0, 3).withClosed(2, false);

        assertThat(Switching.fromArray(VILLAGE, changed.toArray()))
                .isEqualTo(changed)
                .isNotEqualTo(original);
        assertThat(changed.withTap(0, -2).withClosed(2, true))
                .isEqualTo(original)
                .hasSameHashCodeAs(original);
    }

    @Test
    void aSolverStartsWarmAndRecoversFromALoadThatItCouldNotServe() {
        NewtonRaphson solver = new NewtonRaphson(Circuit.of(VILLAGE));
        LoadCase loads = LoadCase.of(VILLAGE);
        LoadCase impossible = LoadCase.of(VILLAGE);
        impossible.setInjection(VILLAGE.busIndex("lane"), -50, 0);
        BusState first = solver.solve(loads);

        assertThat(solver.solve(loads).iterations()).isZero();
        assertThat(solver.solve(impossible).converged()).isFalse();
        assertThat(solver.solve(loads).vm()).containsExactly(first.vm());
    }

    private static void assertBalanced(Circuit circuit) {
        Network network = circuit.network();
        BusState state = new NewtonRaphson(circuit).solve(LoadCase.of(network));
        BranchFlows flows = state.flows(circuit);
        double[] p = new double[network.buses().size()];
        double[] q = new double[p.length];
        for (int branch = 0; branch < network.branches().size(); branch++) {
            p[network.fromBus(branch)] += flows.pFrom(branch);
            q[network.fromBus(branch)] += flows.qFrom(branch);
            p[network.toBus(branch)] += flows.pTo(branch);
            q[network.toBus(branch)] += flows.qTo(branch);
            assertThat(flows.pFrom(branch) + flows.pTo(branch)).isGreaterThan(-1e-12);
        }
        assertThat(state.converged()).isTrue();
        assertThat(state.iterations()).isLessThanOrEqualTo(5);
        assertThat(p).containsExactly(state.p(), within(1e-9));
        assertThat(q).containsExactly(state.q(), within(1e-9));
    }

    /** A random tree with {@code loops} more branches and, if it has loops, a second source. */
    private static Network random(Random random, int buses, int loops, double switchShare) {
        Network.Builder network = Network.builder("random", 1);
        for (int bus = 0; bus < buses; bus++) {
            network.add(Bus.of("b" + bus, 10));
            network.add(Appliance.Load.of("b" + bus, random.nextDouble() / buses, random.nextGaussian() / buses));
        }
        for (int i = 1; i < buses + loops; i++) {
            int to = i < buses ? i : 1 + random.nextInt(buses - 1);
            String from = "b" + random.nextInt(to);
            PiSection section = PiSection.of(new Complex(0.01 * random.nextDouble(), 0.01), new Complex(0, 0.002));
            network.add(
                    random.nextDouble() < switchShare
                            ? Branch.Switch.of("s" + i, from, "b" + to, true)
                            : new Branch.Line("l" + i, from, "b" + to, section, Rating.NONE, true));
        }
        network.add(Appliance.Source.of("b0", 1.02));
        if (loops > 0) {
            network.add(Appliance.Source.of("b" + random.nextInt(buses), 1.02));
        }
        return network.build();
    }
}
