package io.gridgauge.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PhasePowerFlow;
import io.gridgauge.grid.PowerFlow;
import io.gridgauge.grid.internal.Switching;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/** Public circuits against OpenDSS's own solutions of them. */
class OpenDssCircuitsTest {
    static Stream<String> circuits() {
        return Stream.of(
                "european-lv",
                "ieee123",
                "ieee123-run",
                "ieee123-switches",
                "ieee13",
                "ieee13-cables",
                "ieee13-der",
                "ieee34",
                "ieee37",
                "ieee4-dy",
                "ieee4-oyod",
                "ieee4-yd",
                "ieee4-yy",
                "ieee8500",
                "manual-example",
                "microgrid",
                "smartds-pv");
    }

    @ParameterizedTest
    @MethodSource("circuits")
    void voltagesFlowsAndCurrentsMatchAtOpenDssTaps(String circuit) throws IOException {
        Path folder = PublicNetworks.file("opendss/" + circuit);
        PhasePowerFlow flow = PhasePowerFlow.of(NetworkFiles.read(folder.resolve("fixed.dss")));

        // Nothing holds this open delta to ground, so only voltages between phases and whole elements' powers compare.
        boolean floats = circuit.equals("ieee4-oyod");

        Map<String, Complex> voltages = new HashMap<>();
        flow.terminals().forEach(at -> voltages.put(at.bus().id() + " " + at.phase(), phasor(at.vmPu(), at.vaDeg())));
        List<String[]> nodes = rows(folder.resolve("expected.csv"));
        assertThat(voltages).hasSameSizeAs(nodes);
        Map<String, Complex> shifts = new HashMap<>();
        for (String[] row : nodes) {
            String node = row[0] + " " + row[1];
            Complex expected = phasor(Double.parseDouble(row[2]), Double.parseDouble(row[3]));
            Complex gap = voltages.getOrDefault(node, Complex.ZERO).minus(expected);
            Complex shift = floats ? shifts.computeIfAbsent(row[0], bus -> gap) : Complex.ZERO;
            assertThat(gap.minus(shift).abs()).as(node).isLessThan(1e-6);
        }

        Map<String, PowerFlow.Flow> wires = new HashMap<>();
        flow.wires()
                .forEach(wire ->
                        wires.put(wire.branch().id() + " " + wire.bus().id() + " " + wire.phase(), wire.flow()));
        Map<String, Complex> kvaGaps = new HashMap<>();
        for (String[] row : rows(folder.resolve("lines.csv"))) {
            String wire = row[0] + " " + row[1] + " " + row[2];
            assertThat(wires.containsKey(wire)).as(wire).isTrue();
            PowerFlow.Flow ours = Objects.requireNonNull(wires.get(wire));
            Complex gap = new Complex(ours.pMw(), ours.qMvar())
                    .times(1000)
                    .minus(new Complex(Double.parseDouble(row[3]), Double.parseDouble(row[4])));
            kvaGaps.merge(floats ? row[0] : wire, gap, Complex::plus);
            assertThat(ours.amperes()).as(wire).isCloseTo(Double.parseDouble(row[5]), within(0.01));
        }
        kvaGaps.forEach((where, gap) -> assertThat(gap.abs()).as(where).isLessThan(0.01));
    }

    @ParameterizedTest
    @MethodSource("circuits")
    void aMasterFileSettlesItsControlsWhereOpenDssDoes(String circuit) throws IOException {
        Path folder = PublicNetworks.file("opendss/" + circuit);
        Network network = NetworkFiles.read(
                folder.resolve(Files.readString(folder.resolve("master")).strip()));

        PhasePowerFlow flow = PhasePowerFlow.of(network);

        assertThat(flow.totals().converged()).isTrue();
        // Two regulators run out of taps, in OpenDSS too.
        assertThat(flow.warnings()).allMatch(warning -> warning.matches(".*(reg1a|vreg3_a) .* can move no further"));
        Switching settled = Switching.of(network);
        for (String[] row : rows(folder.resolve("controls.csv"))) {
            if (row[0].startsWith("capacitor")) {
                assertThat(settled.steps(Switching.shunt(network, row[0])))
                        .as(row[0])
                        .isEqualTo(Integer.parseInt(row[4]));
            } else {
                assertThat(settled.tap(network.branchIndex(row[0])))
                        .as(row[0])
                        .isCloseTo(Double.parseDouble(row[3]), within(0.01));
            }
        }
    }

    private static Complex phasor(double magnitude, double degrees) {
        return Complex.polar(magnitude, Math.toRadians(degrees));
    }

    private static List<String[]> rows(Path file) throws IOException {
        return Files.readAllLines(file).stream()
                .skip(1)
                .map(line -> line.split(",", -1))
                .toList();
    }
}
