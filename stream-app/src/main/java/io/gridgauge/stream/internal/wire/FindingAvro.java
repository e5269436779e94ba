package io.gridgauge.stream.internal.wire;

import static io.gridgauge.stream.internal.wire.Fields.constant;
import static io.gridgauge.stream.internal.wire.Fields.orNaN;
import static io.gridgauge.stream.internal.wire.Fields.orNull;

import io.gridgauge.estimation.Finding;
import io.gridgauge.schemas.FindingRecord;
import java.util.Objects;

/** Findings to and from their Avro records. The round trip gives an equal finding. */
final class FindingAvro {
    private FindingAvro() {}

    static FindingRecord write(Finding finding) {
        return new FindingRecord(
                finding.feeder(),
                finding.time(),
                finding.state().label(),
                finding.kind().label(),
                finding.element(),
                finding.phase().isEmpty() ? null : finding.phase(),
                orNull(finding.filed()),
                orNull(finding.estimated()),
                orNull(finding.sigma()),
                finding.detail());
    }

    static Finding read(FindingRecord record) {
        return new Finding(
                record.getFeeder(),
                record.getTime(),
                constant(Finding.State.class, record.getState()),
                constant(Finding.Kind.class, record.getKind()),
                record.getElement(),
                Objects.toString(record.getPhase(), ""),
                orNaN(record.getFiled()),
                orNaN(record.getEstimated()),
                orNaN(record.getSigma()),
                record.getDetail());
    }
}
