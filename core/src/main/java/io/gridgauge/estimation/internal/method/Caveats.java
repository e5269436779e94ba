package io.gridgauge.estimation.internal.method;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Warning;
import io.gridgauge.estimation.internal.Findings;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.topology.Bands;
import io.gridgauge.estimation.internal.topology.SupplyMonitor;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.internal.Channel;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;

/** Makes a solution own up to what the step has left unresolved: it widens the bands, and adds the warnings. */
final class Caveats {
    private static final Set<Finding.Kind> WARNED_OF = Set.of(
            Finding.Kind.OUTAGE,
            Finding.Kind.ISLAND,
            Finding.Kind.SWITCH,
            Finding.Kind.SHUNT,
            Finding.Kind.WIRING,
            Finding.Kind.UNEXPLAINED,
            Finding.Kind.RATIO,
            Finding.Kind.MISSING_LOAD);

    /** An ammeter's direction counts as open from this chance of the other on. */
    private static final double OPEN_DIRECTION = 0.025;

    private Caveats() {}

    static void add(LiveStep step, SupplyMonitor supply, Bands bands, Findings findings, Solution solution) {
        ScreenedFit fit = step.screened;
        Network network = fit.fit.layout.circuit.network();
        List<String> contradicted = new ArrayList<>(0);
        String ammeter = null;
        for (Meter meter : fit.meters) {
            if (supply.insists(meter)) {
                int index = Channel.index(meter.channel);
                int end = meter.kind().atBus()
                        ? index
                        : meter.kind().atToEnd() ? network.toBus(index) : network.fromBus(index);
                contradicted.add(network.buses().get(end).id());
            } else if (meter.used() && meter.reversal > OPEN_DIRECTION && ammeter == null) {
                ammeter = network.branches().get(Channel.index(meter.channel)).id();
            }
        }
        if (fit.converged() && step.symptoms.acute() && step.symptoms.outliers() > 0) {
            ScreenedFit all = step.candidates().under(fit.fit.layout.circuit.switching());
            if (all != null) {
                bands.cover(all, 1);
            }
        }
        bands.widen(solution);
        if (fit.converged() && (step.symptoms.acute() || !contradicted.isEmpty())) {
            Bands.coverVoltmeters(fit, meter -> meter.setAside || (meter.placed() && supply.insists(meter)), solution);
        }
        if (!contradicted.isEmpty()) {
            warn(
                    solution,
                    "what is read at "
                            + Findings.buses(contradicted.stream().distinct().toList())
                            + " contradicts the switch states: check the switches and fuses above, and the meters");
        }
        if (ammeter != null) {
            warn(
                    solution,
                    "the readings do not say which way the current in branch " + ammeter
                            + " flows, so the bands cover both: add a power reading there, or a voltmeter beyond it");
        }
        findings.standing().stream()
                .filter(finding -> WARNED_OF.contains(finding.kind()))
                .limit(Tuning.Reports.MOST_WARNINGS)
                .forEach(finding -> warn(solution, finding.detail()));
    }

    private static void warn(Solution solution, String message) {
        solution.warnings.add(new Warning(Warning.Kind.MODEL_MISMATCH, message));
    }
}
