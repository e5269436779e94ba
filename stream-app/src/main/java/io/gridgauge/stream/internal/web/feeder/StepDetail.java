package io.gridgauge.stream.internal.web.feeder;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.grid.Phase;
import io.gridgauge.stream.internal.metrics.NormalSupply.Outage;
import io.gridgauge.stream.internal.metrics.PhaseFigures;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** All of one step: its estimate, what is without supply, and for a multi-phase feeder each conductor. */
public record StepDetail(
        @JsonUnwrapped Estimate estimate,
        Outage outage,
        @Nullable ByPhase phases) {

    /** A {@link PhaseEstimate}, with the figures that follow from it. */
    public record ByPhase(
            List<Conductor> nodes,
            List<PhaseEstimate.Current> currents,
            List<PhaseEstimate.Unbalance> unbalances,
            List<String> suspectPhases,
            List<String> measurementPhases) {

        static ByPhase of(PhaseFigures figures) {
            PhaseEstimate estimate = figures.estimate();
            return new ByPhase(
                    estimate.nodes().stream()
                            .map(node -> new Conductor(node.bus(), node.phase(), figures.toNeutralPu(node)))
                            .toList(),
                    estimate.currents(),
                    estimate.unbalances(),
                    estimate.suspectPhases().stream().map(Phase::label).toList(),
                    estimate.measurementPhases().stream().map(Phase::label).toList());
        }
    }

    /** One conductor of a bus. */
    public record Conductor(@JsonUnwrapped BusEstimate bus, String phase, double toNeutralPu) {}
}
