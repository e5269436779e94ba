package io.gridgauge.grid;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.formats.FeederFile;

/** The power flow of a multi-phase feeder file's statements, in volts, amperes and kVA. */
record SolvedFeeder(Network network, PhasePowerFlow flow) {
    static SolvedFeeder of(String statements) {
        Network network = FeederFile.parse("gridgauge-feeder 2\nnetwork test phases=yes\n" + statements, "test");
        PhasePowerFlow flow = PhasePowerFlow.of(network);
        assertThat(flow.totals().converged()).as("converged").isTrue();
        return new SolvedFeeder(network, flow);
    }

    /** The tolerance leaves room for the ideal source's least impedance and the anti-float shunts. */
    static void assertClose(Complex actual, Complex expected) {
        assertThat(actual.minus(expected).abs())
                .as("%s against %s", actual, expected)
                .isLessThan(1e-5 * expected.abs());
    }

    static void assertClose(double actual, double expected) {
        assertClose(new Complex(actual, 0), new Complex(expected, 0));
    }

    static Complex phasor(double magnitude, double degrees) {
        return Complex.polar(magnitude, Math.toRadians(degrees));
    }

    Complex volts(String bus, String phase) {
        PhasePowerFlow.TerminalResult terminal = terminal(bus, phase);
        return phasor(terminal.vmPu() * terminal.bus().nominalKv() * 1000 / Math.sqrt(3), terminal.vaDeg());
    }

    Complex volts(String bus, String phase, String against) {
        return volts(bus, phase).minus(volts(bus, against));
    }

    Complex injectedKva(String bus, String phase) {
        return new Complex(terminal(bus, phase).pMw(), terminal(bus, phase).qMvar()).times(1000);
    }

    double amperes(String branch, String bus, String phase) {
        return flow.wires().stream()
                .filter(wire -> wire.branch().id().equals(branch)
                        && wire.bus().id().equals(bus)
                        && wire.phase().equals(phase))
                .findFirst()
                .orElseThrow()
                .flow()
                .amperes();
    }

    private PhasePowerFlow.TerminalResult terminal(String bus, String phase) {
        return flow.terminals().stream()
                .filter(terminal ->
                        terminal.bus().id().equals(bus) && terminal.phase().equals(phase))
                .findFirst()
                .orElseThrow();
    }
}
