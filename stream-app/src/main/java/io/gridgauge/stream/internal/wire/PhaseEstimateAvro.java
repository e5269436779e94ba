package io.gridgauge.stream.internal.wire;

import static io.gridgauge.stream.internal.wire.Fields.constant;
import static io.gridgauge.stream.internal.wire.Fields.map;
import static io.gridgauge.stream.internal.wire.Fields.orNaN;
import static io.gridgauge.stream.internal.wire.Fields.orNull;
import static io.gridgauge.stream.internal.wire.Fields.word;

import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.PhaseEstimate.Current;
import io.gridgauge.estimation.PhaseEstimate.Node;
import io.gridgauge.estimation.PhaseEstimate.Unbalance;
import io.gridgauge.grid.Phase;
import io.gridgauge.schemas.CurrentRecord;
import io.gridgauge.schemas.NodeRecord;
import io.gridgauge.schemas.PhaseEstimateRecord;
import io.gridgauge.schemas.UnbalanceRecord;

/** Estimates by phase to and from their Avro records. The round trip gives an equal estimate. */
final class PhaseEstimateAvro {
    private PhaseEstimateAvro() {}

    static PhaseEstimateRecord write(PhaseEstimate phases) {
        return new PhaseEstimateRecord(
                phases.feeder(),
                phases.time(),
                map(phases.nodes(), PhaseEstimateAvro::write),
                map(phases.currents(), PhaseEstimateAvro::write),
                map(phases.unbalances(), bus -> new UnbalanceRecord(bus.bus(), orNull(bus.percent()))),
                map(phases.suspectPhases(), Phase::label),
                map(phases.measurementPhases(), Phase::label));
    }

    static PhaseEstimate read(PhaseEstimateRecord record) {
        return new PhaseEstimate(
                record.getFeeder(),
                record.getTime(),
                map(record.getNodes(), PhaseEstimateAvro::read),
                map(record.getCurrents(), PhaseEstimateAvro::read),
                map(record.getUnbalances(), bus -> new Unbalance(bus.getBus(), orNaN(bus.getUnbalancePercent()))),
                map(record.getSuspectPhases(), Phase::parse),
                map(record.getMeasurementPhases(), Phase::parse));
    }

    private static NodeRecord write(Node node) {
        BusEstimate bus = node.bus();
        return new NodeRecord(
                bus.id(),
                node.phase(),
                orNull(bus.vmPu()),
                orNull(bus.vaDeg()),
                orNull(bus.pMw()),
                orNull(bus.qMvar()),
                orNull(bus.vmSigmaPu()),
                orNull(bus.vaSigmaDeg()),
                orNull(bus.pSigmaMw()),
                orNull(bus.qSigmaMvar()),
                word(bus.basis()));
    }

    private static Node read(NodeRecord node) {
        return new Node(
                node.getPhase(),
                new BusEstimate(
                        node.getBus(),
                        orNaN(node.getVmPu()),
                        orNaN(node.getVaDeg()),
                        orNaN(node.getPMw()),
                        orNaN(node.getQMvar()),
                        orNaN(node.getVmSigmaPu()),
                        orNaN(node.getVaSigmaDeg()),
                        orNaN(node.getPSigmaMw()),
                        orNaN(node.getQSigmaMvar()),
                        constant(BusEstimate.Basis.class, node.getBasis())));
    }

    private static CurrentRecord write(Current current) {
        return new CurrentRecord(
                current.branch(),
                current.phase(),
                orNull(current.pMw()),
                orNull(current.qMvar()),
                orNull(current.iA()));
    }

    private static Current read(CurrentRecord current) {
        return new Current(
                current.getBranch(),
                current.getPhase(),
                orNaN(current.getPMw()),
                orNaN(current.getQMvar()),
                orNaN(current.getIA()));
    }
}
