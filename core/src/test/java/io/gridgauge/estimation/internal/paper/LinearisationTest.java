package io.gridgauge.estimation.internal.paper;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.paper.TensorLayout.Row;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusState;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.LoadCase;
import io.gridgauge.grid.internal.NewtonRaphson;
import java.util.Arrays;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class LinearisationTest {
    /** Meshed, with a phase shift, a shunt, fused buses, a bus fused to a source, a second source and a dead bus. */
    private static final String AWKWARD = """
            gridgauge-feeder 1
            network awkward base_mva=1
            bus a kv=10
            bus a2 kv=10
            bus b kv=10
            bus c kv=10
            bus d kv=10
            bus d2 kv=10
            bus e kv=10
            bus dead kv=10
            switch aa a a2
            line ab a2 b r_pu=0.02 x_pu=0.04
            line bc b c r_pu=0.03 x_pu=0.03
            transformer bd b d r_pu=0.01 x_pu=0.1 shift_deg=8 from_ratio=0.97
            line cd c d r_pu=0.05 x_pu=0.2
            switch dd d d2
            line ce c e r_pu=0.1 x_pu=0.1
            source a vm_pu=1.03 va_deg=20
            source e vm_pu=1.01 va_deg=19
            shunt c q_mvar=-0.1
            load a2 p_mw=0.1
            load b p_mw=0.1
            load c p_mw=0.1
            load d p_mw=0.1
            load d2 p_mw=0.1
            """;

    static Stream<Network> networks() {
        return Stream.of(FeederFile.parse(AWKWARD, "test"), NetworkFiles.read("case33bw"));
    }

    private static Linearisation twoBuses(String source) {
        Network network = FeederFile.parse("""
                gridgauge-feeder 1
                network two base_mva=1
                bus a kv=10
                bus b kv=10
                line l a b r_pu=0.01 x_pu=0.02
                load b p_mw=1
                """ + source, "test");
        return new Linearisation(Circuit.of(network), TensorLayout.full(network));
    }

    @Test
    void matchesAHandCalculationOnTwoBuses() {
        // w = 1.25 and Y_LL⁻¹ = 0.01 + 0.02j, so B1 = C1 = 0.008, B2 = C2 = B3 = 0.016 and B4 = -0.008.
        double[] residuals = twoBuses("source a vm_pu=1.25").residuals(new double[] {1.2, -0.01, 1.1, -2, -0.5});

        double phi1 = -0.016 - 0.008 - 1.2 + 1.25;
        double phi2 = -0.032 + 0.004 + 0.01;
        double phi3 = -0.016 - 0.008 - 1.1 + 1.25;
        assertThat(residuals).containsExactly(new double[] {phi1, phi2, phi3, 0, 0}, within(1e-12));
    }

    @Test
    void turningTheSourceAQuarterTurnsThePhasorsAndLeavesTheMagnitude() {
        // Now w = 1.25j, and the voltage of the case above, 1.226 - 0.028j, becomes 0.028 + 1.226j.
        double[] residuals = twoBuses("source a vm_pu=1.25 va_deg=90").residuals(new double[] {0, 0, 0, -2, -0.5});

        assertThat(residuals).containsExactly(new double[] {0.028, 1.226, 1.226, 0, 0}, within(1e-12));
    }

    @Test
    void theSourceSuppliesTheLoadWithoutLosses() {
        Solution solution = new Solution(2, 1);
        twoBuses("source a vm_pu=1.25").writeSources(new double[] {0, 0, 0, -2, -0.5}, solution);

        assertThat(new double[] {solution.vm[0], solution.p[0], solution.q[0]})
                .containsExactly(new double[] {1.25, 2, 0.5}, within(1e-12));
    }

    @ParameterizedTest
    @MethodSource("networks")
    void itsErrorAgainstTheAcPowerFlowIsOfSecondOrderInTheLoad(Network network) {
        double full = largestResidualAtLoad(network, 0.01);
        double tenth = largestResidualAtLoad(network, 0.001);

        assertThat(full).isLessThan(1e-3);
        assertThat(full / tenth).isCloseTo(100, within(10.0));
    }

    @ParameterizedTest
    @MethodSource("networks")
    void theGradientMatchesFiniteDifferencesOfTheSquaredResiduals(Network network) {
        TensorLayout layout = TensorLayout.full(network);
        Linearisation physics = new Linearisation(Circuit.of(network), layout);
        double[] x = new Random(1).doubles(layout.sliceSize(), -1, 1).toArray();
        double[] bent = new double[x.length];
        physics.curvature(x, bent);

        for (int i = 0; i < x.length; i++) {
            double[] up = x.clone();
            double[] down = x.clone();
            up[i] += 0.5;
            down[i] -= 0.5;
            assertThat(bent[i] - physics.pull(new double[0])[i])
                    .isCloseTo(halfSquares(physics, up) - halfSquares(physics, down), within(1e-9));
        }
        assertThat(physics.constant()).isCloseTo(halfSquares(physics, new double[x.length]), within(1e-9));
    }

    private static double halfSquares(Linearisation physics, double[] x) {
        return Arrays.stream(physics.residuals(x)).map(r -> r * r / 2).sum();
    }

    private static double largestResidualAtLoad(Network network, double loadPu) {
        Circuit circuit = Circuit.of(network);
        TensorLayout layout = TensorLayout.full(network);
        LoadCase loads = LoadCase.of(network);
        for (int site = 0; site < layout.sites(); site++) {
            loads.setInjection(layout.bus(site), -loadPu / 4, loadPu / 8);
        }
        BusState state = new NewtonRaphson(circuit).solve(loads);
        double[] slice = new double[layout.sliceSize()];
        for (int site = 0; site < layout.sites(); site++) {
            int bus = layout.bus(site);
            slice[layout.index(Row.RE_V, site)] = state.vm()[bus] * Math.cos(state.va()[bus]);
            slice[layout.index(Row.IM_V, site)] = state.vm()[bus] * Math.sin(state.va()[bus]);
            slice[layout.index(Row.VM, site)] = state.vm()[bus];
            slice[layout.index(Row.P, site)] = state.p()[bus];
            slice[layout.index(Row.Q, site)] = state.q()[bus];
        }
        return Arrays.stream(new Linearisation(circuit, layout).residuals(slice))
                .map(Math::abs)
                .max()
                .orElseThrow();
    }
}
