package io.gridgauge.stream.internal.wire;

import static io.gridgauge.stream.internal.wire.Fields.constant;
import static io.gridgauge.stream.internal.wire.Fields.map;
import static io.gridgauge.stream.internal.wire.Fields.orNaN;
import static io.gridgauge.stream.internal.wire.Fields.orNull;
import static io.gridgauge.stream.internal.wire.Fields.word;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Measurement;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Violation;
import io.gridgauge.estimation.Warning;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.schemas.Basis;
import io.gridgauge.schemas.BranchRecord;
import io.gridgauge.schemas.BusRecord;
import io.gridgauge.schemas.EstimateRecord;
import io.gridgauge.schemas.MeasurementRecord;
import io.gridgauge.schemas.SolverRecord;
import io.gridgauge.schemas.SuspectRecord;
import io.gridgauge.schemas.ViolationRecord;
import io.gridgauge.schemas.WarningRecord;

/** Estimates to and from their Avro records. The round trip gives an equal estimate. */
final class EstimateAvro {
    private EstimateAvro() {}

    static EstimateRecord write(Estimate estimate) {
        return new EstimateRecord(
                estimate.feeder(),
                estimate.time(),
                map(estimate.buses(), EstimateAvro::write),
                map(estimate.branches(), EstimateAvro::write),
                map(estimate.violations(), EstimateAvro::write),
                map(estimate.suspects(), EstimateAvro::write),
                write(estimate.solver()),
                map(estimate.measurements(), EstimateAvro::write),
                estimate.dataAvailable(),
                estimate.unobservableBuses(),
                map(estimate.warnings(), warning -> new WarningRecord(word(warning.kind()), warning.message())));
    }

    static Estimate read(EstimateRecord record) {
        return new Estimate(
                record.getFeeder(),
                record.getTime(),
                map(record.getBuses(), EstimateAvro::read),
                map(record.getBranches(), EstimateAvro::read),
                map(record.getViolations(), EstimateAvro::read),
                map(record.getSuspects(), EstimateAvro::read),
                read(record.getSolver()),
                map(record.getMeasurements(), EstimateAvro::read),
                record.getDataAvailable(),
                record.getUnobservableBuses(),
                map(record.getWarnings(), EstimateAvro::read));
    }

    private static BusRecord write(BusEstimate bus) {
        Basis basis = switch (bus.basis()) {
            case MEASURED -> Basis.measured;
            case INFERRED -> Basis.inferred;
            case DEAD -> Basis.dead;
        };
        return new BusRecord(
                bus.id(),
                orNull(bus.vmPu()),
                orNull(bus.vaDeg()),
                orNull(bus.pMw()),
                orNull(bus.qMvar()),
                orNull(bus.vmSigmaPu()),
                orNull(bus.vaSigmaDeg()),
                orNull(bus.pSigmaMw()),
                orNull(bus.qSigmaMvar()),
                basis);
    }

    private static BusEstimate read(BusRecord bus) {
        return new BusEstimate(
                bus.getBus(),
                orNaN(bus.getVmPu()),
                orNaN(bus.getVaDeg()),
                orNaN(bus.getPMw()),
                orNaN(bus.getQMvar()),
                orNaN(bus.getVmSigmaPu()),
                orNaN(bus.getVaSigmaDeg()),
                orNaN(bus.getPSigmaMw()),
                orNaN(bus.getQSigmaMvar()),
                constant(BusEstimate.Basis.class, bus.getBasis().name()));
    }

    private static BranchRecord write(BranchEstimate branch) {
        return new BranchRecord(
                branch.id(),
                branch.fromBus(),
                branch.toBus(),
                branch.closed(),
                orNull(branch.pFromMw()),
                orNull(branch.qFromMvar()),
                orNull(branch.pToMw()),
                orNull(branch.qToMvar()),
                orNull(branch.iFromA()),
                orNull(branch.iToA()),
                orNull(branch.loadingPercent()),
                orNull(branch.lossMw()),
                orNull(branch.lossMvar()));
    }

    private static BranchEstimate read(BranchRecord branch) {
        return new BranchEstimate(
                branch.getBranch(),
                branch.getFromBus(),
                branch.getToBus(),
                branch.getClosed(),
                orNaN(branch.getPFromMw()),
                orNaN(branch.getQFromMvar()),
                orNaN(branch.getPToMw()),
                orNaN(branch.getQToMvar()),
                orNaN(branch.getIFromA()),
                orNaN(branch.getIToA()),
                orNaN(branch.getLoadingPercent()));
    }

    private static ViolationRecord write(Violation violation) {
        return new ViolationRecord(
                word(violation.kind()),
                violation.element(),
                violation.value(),
                violation.limit(),
                violation.probability());
    }

    private static Violation read(ViolationRecord violation) {
        return new Violation(
                constant(Violation.Kind.class, violation.getKind()),
                violation.getElement(),
                violation.getValue(),
                violation.getLimit(),
                violation.getProbability());
    }

    private static SuspectRecord write(Suspect suspect) {
        Point.Located point = suspect.point();
        return new SuspectRecord(
                point.bus(),
                point.branch(),
                point.quantity().label(),
                orNull(suspect.value()),
                orNull(suspect.expected()),
                orNull(suspect.normalisedResidual()),
                word(suspect.cause()));
    }

    private static Suspect read(SuspectRecord suspect) {
        return new Suspect(
                new Point.Located(suspect.getBus(), suspect.getBranch(), Quantity.parse(suspect.getQuantity())),
                orNaN(suspect.getValue()),
                orNaN(suspect.getExpected()),
                orNaN(suspect.getNormalisedResidual()),
                constant(Suspect.Cause.class, suspect.getCause()));
    }

    private static SolverRecord write(SolverReport solver) {
        return new SolverRecord(
                word(solver.status()),
                solver.warm(),
                solver.oracleCalls(),
                solver.atoms(),
                orNull(solver.gap()),
                solver.certified(),
                orNull(solver.alpha()),
                solver.acIterations(),
                orNull(solver.chiSquare()),
                solver.degreesOfFreedom());
    }

    private static SolverReport read(SolverRecord solver) {
        return new SolverReport(
                constant(SolverReport.Status.class, solver.getStatus()),
                solver.getWarm(),
                solver.getOracleCalls(),
                solver.getAtoms(),
                orNaN(solver.getGap()),
                solver.getCertified(),
                orNaN(solver.getAlpha()),
                solver.getAcIterations(),
                orNaN(solver.getChiSquare()),
                solver.getDegreesOfFreedom());
    }

    private static MeasurementRecord write(Measurement measured) {
        Point.Located point = measured.point();
        return new MeasurementRecord(
                point.bus(),
                point.branch(),
                point.quantity().label(),
                measured.value(),
                measured.sigma(),
                measured.held());
    }

    private static Measurement read(MeasurementRecord measured) {
        return new Measurement(
                new Point.Located(measured.getBus(), measured.getBranch(), Quantity.parse(measured.getQuantity())),
                measured.getValue(),
                measured.getSigma(),
                measured.getHeld());
    }

    private static Warning read(WarningRecord warning) {
        return new Warning(constant(Warning.Kind.class, warning.getKind()), warning.getMessage());
    }
}
