package io.gridgauge.grid.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.formats.FeederFile;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class MultiPhaseCircuitTest {
    private static final Network VILLAGE = NetworkFiles.read("../examples/village.feeder");
    private static final Network EVERY_ELEMENT =
            NetworkFiles.read("src/test/resources/io/gridgauge/formats/every-element.feeder");

    @Test
    void powerBalancesAtEveryTerminalHoweverTheNetworkIsSwitched() {
        Random random = new Random(1);
        for (int trial = 0; trial < 60; trial++) {
            Circuit circuit = Circuit.of(EVERY_ELEMENT, randomState(EVERY_ELEMENT, random));
            BusState state = solve(circuit);
            BranchFlows flows = state.flows(circuit);
            for (int t = 0; !circuit.terminals().inner(t); t++) {
                Complex taken = shuntPower(circuit, state, t);
                for (int branch = 0; branch < EVERY_ELEMENT.branches().size(); branch++) {
                    taken = taken.plus(flows.power(branch, t));
                }
                assertThat(taken.minus(new Complex(state.p()[t], state.q()[t])).abs())
                        .isLessThan(1e-7);
            }
        }
    }

    @Test
    void theSourceComesLastAndEachBusIsACliqueOfTheFactor() {
        Circuit circuit = Circuit.of(EVERY_ELEMENT);
        Terminals terminals = circuit.terminals();
        for (int t = 0; t < terminals.count(); t++) {
            assertThat(circuit.nodeOf(t) >= circuit.nodeCount() - 3).isEqualTo(terminals.inner(t));
            for (int other = terminals.first(terminals.bus(t));
                    other < Math.min(t, terminals.first(terminals.bus(t) + 1));
                    other++) {
                int a = circuit.nodeOf(t);
                int b = circuit.nodeOf(other);
                assertThat(circuit.factor().entry(Math.min(a, b), Math.max(a, b)))
                        .isNotNegative();
            }
        }
    }

    @Test
    void aCorrectedCircuitSolvesLikeTheNetworkThatIsWrittenFromIt() {
        Random random = new Random(2);
        for (Network network : List.of(VILLAGE, EVERY_ELEMENT)) {
            Switching switching = randomState(network, random);
            Correction[] corrections = new Correction[network.branches().size()];
            Arrays.setAll(
                    corrections,
                    i -> new Correction(
                            0.8 + 0.4 * random.nextDouble(),
                            0.99 + 0.02 * random.nextDouble(),
                            new Complex(1e-4, -1e-3)));
            Circuit filed = Circuit.of(network, switching);
            Circuit corrected = filed.corrected(corrections);
            Network written = FeederFile.parse(
                    FeederFile.write(NetworkEdits.corrected(network, corrections, switching)), "written");

            assertThat(corrected.factor()).isSameAs(filed.factor());
            assertThat(solve(corrected).vm())
                    .containsExactly(solve(Circuit.of(written)).vm(), within(1e-8));
            assertThat(solve(corrected).vm()).isNotEqualTo(solve(filed).vm());
        }
    }

    @Test
    void aCorrectionMeansTheSameWithOneConductorAndWithThree() {
        Network one = FeederFile.parse("""
                gridgauge-feeder 1
                network one
                bus a kv=10
                bus b kv=1
                source a
                transformer t a b x_pu=0.1
                load b p_mw=0.5
                """, "one");
        Network three = FeederFile.parse("""
                gridgauge-feeder 2
                network three phases=yes
                bus a kv=10
                bus b kv=1
                source a
                transformer t a b conductors=abcg kv=10;1 kva=1000 x_percent=10
                load b conductors=abcg p_mw=0.5
                """, "three");
        Correction[] correction = {new Correction(1.5, 0.975, new Complex(0.01, -0.05))};

        assertThat(solve(Circuit.of(three).corrected(correction)).vm()[3])
                .isCloseTo(solve(Circuit.of(one).corrected(correction)).vm()[1], within(1e-6));
    }

    @Test
    void aGeneratorFormsTheGridOnlyWhereNoSourceReaches() {
        int tie = EVERY_ELEMENT.busIndex("tie");
        Switching forming = Switching.of(EVERY_ELEMENT).withGridForming(tie, true);
        Circuit parted = Circuit.of(EVERY_ELEMENT, forming.withClosed(Switching.device(EVERY_ELEMENT, "link"), false));

        assertThat(Circuit.of(EVERY_ELEMENT, forming).islandCount()).isEqualTo(1);
        assertThat(parted.referenceBus(1)).isEqualTo(tie);
        assertThat(List.of(parted.gridFormed(0), parted.gridFormed(1))).containsExactly(false, true);
        assertThat(solve(parted).vm()[parted.terminals().of(EVERY_ELEMENT.busIndex("spur"), 2)])
                .isBetween(0.99, 1.0);
        assertThat(Switching.fromArray(EVERY_ELEMENT, forming.toArray())).isEqualTo(forming);
    }

    @Test
    void aStoredStateWithoutShuntsLeavesThemAsFiled() {
        Network network = NetworkFiles.read("case14");
        Switching opened = Switching.of(network).withClosed(3, false);
        double[] release1 = Arrays.copyOf(
                opened.withSteps(0, 0).toArray(), 2 * network.branches().size());

        assertThat(Switching.fromArray(network, release1)).isEqualTo(opened);
        assertThat(Switching.shunt(network, "9")).isZero();
    }

    @Test
    void editsMoveAndAddCustomers() {
        int house = EVERY_ELEMENT.busIndex("house");
        int phaseA = Connections.of(EVERY_ELEMENT).first(house);
        Network swapped = NetworkEdits.withPhasesSwapped(EVERY_ELEMENT, house, 1, 2);
        Network added = NetworkEdits.withLoad(EVERY_ELEMENT, phaseA + 1, new Complex(0.01, 0));

        assertThat(Connections.of(swapped).nameplate(phaseA).connected()).isFalse();
        assertThat(Connections.of(swapped).nameplate(phaseA + 1).load().re()).isCloseTo(0.04, within(1e-15));
        assertThat(Connections.of(added).nameplate(phaseA + 1).load().re()).isCloseTo(0.01, within(1e-15));
    }

    private static Switching randomState(Network network, Random random) {
        Switching switching = Switching.of(network);
        for (int i = 0; i < 2; i++) {
            int device = 3 + random.nextInt(Switching.deviceCount(network) - 3);
            switching = switching.withClosed(device, !switching.closed(device));
        }
        for (int shunt = 0; shunt < Switching.shuntCount(network); shunt++) {
            switching = switching.withSteps(shunt, random.nextInt(Switching.shuntSteps(network, shunt) + 1));
        }
        return switching.withTap(0, random.nextInt(5) - 2);
    }

    private static BusState solve(Circuit circuit) {
        BusState state = new NewtonRaphson(circuit).solve(LoadCase.of(circuit.network()));
        assertThat(state.converged()).isTrue();
        return state;
    }

    private static Complex shuntPower(Circuit circuit, BusState state, int terminal) {
        Complex current = Complex.ZERO;
        for (int element = circuit.network().branches().size(); element < circuit.firstSourceElement(); element++) {
            Primitive y = circuit.primitive(element);
            for (int row = 0; row < y.size(); row++) {
                for (int column = 0; column < y.size() && y.terminal()[row] == terminal; column++) {
                    current = current.plus(y.get(row, column).times(state.voltage(y.terminal()[column])));
                }
            }
        }
        return state.voltage(terminal).times(current.conjugate());
    }
}
