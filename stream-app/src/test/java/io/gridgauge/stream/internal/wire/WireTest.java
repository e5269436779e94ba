package io.gridgauge.stream.internal.wire;

import static io.gridgauge.stream.internal.wire.WireSamples.TIME;
import static io.gridgauge.stream.internal.wire.WireSamples.WIRE;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Learning;
import io.gridgauge.estimation.PhaseEstimate;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Reading;
import io.gridgauge.schemas.FeederRecord;
import io.gridgauge.schemas.GridgaugeSerdes;
import io.gridgauge.schemas.ReadingBatch;
import io.gridgauge.schemas.ReadingRecord;
import io.gridgauge.schemas.RejectionRecord;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.ByteBuffer;
import java.nio.charset.StandardCharsets;
import java.time.Duration;
import java.time.ZoneId;
import java.util.Collections;
import java.util.List;
import java.util.zip.GZIPInputStream;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;

class WireTest {
    private static final int DEFAULT_BROKER_LIMIT = 1 << 20;

    @Test
    void readingsSurviveABatchBitForBit() {
        assertThat(WIRE.decodeReadings(WIRE.encodeReadings(WireSamples.readings())))
                .isEqualTo(
                        WireSamples.readings().stream().map(Incoming.Valid::new).toList());
    }

    @Test
    void theOriginalOfARejectedReadingDecodesToThatReading() {
        for (Reading reading : WireSamples.readings()) {
            assertThat(WIRE.decodeReadings(Wire.original(reading))).containsExactly(new Incoming.Valid(reading));
        }
    }

    @Test
    void aPhaseSurvivesAvroAndJson() {
        Reading reading = WireSamples.readings().get(0);
        List<PhaseReading> mixed = List.of(new PhaseReading(reading, Phase.CA), PhaseReading.of(reading));
        String json = "{'time':0,'feeder':'f1','bus':18,'quantity':'vm_pu','value':1,'phase':%s}".replace('\'', '"');

        assertThat(WIRE.decodeReadings(WIRE.encodePhaseReadings(mixed)))
                .containsExactly(new Incoming.Valid(reading, Phase.CA), new Incoming.Valid(reading));
        assertThat(WIRE.decodeReadings(Wire.original(mixed.get(0))))
                .containsExactly(new Incoming.Valid(reading, Phase.CA));
        assertThat(WIRE.decodeReadings(json.formatted("2").getBytes(StandardCharsets.UTF_8)))
                .singleElement()
                .hasFieldOrPropertyWithValue("phase", Phase.B);
        assertThat(WIRE.decodeReadings(json.formatted("\"x\"").getBytes(StandardCharsets.UTF_8)))
                .singleElement()
                .hasFieldOrPropertyWithValue("reason", "invalid");
    }

    @Test
    void readingsWithoutAPhaseAreWrittenInTheFirstVersion() {
        assertThat(WIRE.encodeReadings(WireSamples.readings()))
                .startsWith(0xC3, 0x01, 0x50, 0xA3, 0x39, 0x6E, 0x9F, 0xA0, 0x7E, 0x4A);
    }

    @Test
    void learningTravelsInHeadersAndInTheStoredForm() {
        Feeder feeder = WireSamples.feeder();
        Learning learning = Learning.DEFAULTS
                .withTrustNetwork(true)
                .withLate(Duration.ofHours(5))
                .withZone(ZoneId.of("Europe/Berlin"));
        Registration registration = new Registration(feeder, learning);

        assertThat(WIRE.decodeRegistration(WIRE.encodeFeeder(feeder), Wire.headers(learning)))
                .isEqualTo(registration);
        assertThat(StoredRegistration.decode(StoredRegistration.encode(registration)))
                .isEqualTo(registration);
        assertThat(StoredRegistration.encode(Registration.of(feeder))).isEqualTo(WIRE.encodeFeeder(feeder));
        assertThat(StoredRegistration.decode(WIRE.encodeFeeder(feeder))).isEqualTo(Registration.of(feeder));
    }

    @Test
    void aNetworkWithNamesTravelsWholeWhileItsRecordStaysInTheFirstVersion() throws IOException {
        Network.Builder builder = Network.builder("one", 1);
        Network plain = FeederFile.parse("gridgauge-feeder 1\nnetwork one base_mva=1\nbus a kv=10\nsource a\n", "test");
        plain.buses().forEach(builder::add);
        plain.appliances().forEach(builder::add);
        Registration named =
                Registration.of(new Feeder("f1", builder.name("a", "Mill Lane").build(), Settings.DEFAULTS));
        byte[] value = WIRE.encodeFeeder(named.feeder());

        FeederRecord record = GridgaugeSerdes.feeders().deserializer().deserialize("t", value);
        assertThat(new GZIPInputStream(
                                new ByteArrayInputStream(record.getNetwork().array()))
                        .readAllBytes())
                .asString()
                .startsWith("gridgauge-feeder 1");
        assertThat(WIRE.decodeRegistration(value, Wire.headers(named))).isEqualTo(named);
        assertThat(StoredRegistration.decode(StoredRegistration.encode(named))).isEqualTo(named);
    }

    @Test
    void aWrongHeaderIsNamed() {
        byte[] value = WIRE.encodeFeeder(WireSamples.feeder());

        assertThatThrownBy(
                        () -> WIRE.decodeRegistration(value, List.of(LearningHeaders.header("gridgauge.zone", "Mars"))))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("gridgauge.zone");
    }

    @Test
    void findingsAndPhasesSurviveTheRoundTrip() {
        Finding finding = new Finding(
                "f1", TIME, Finding.State.UPDATED, Finding.Kind.MISSING_LOAD, "7", "", 0, 0.2, Double.NaN, "words");
        PhaseEstimate phases = new PhaseEstimate(
                "f1",
                TIME,
                List.of(new PhaseEstimate.Node(
                        "n", new BusEstimate("1", 1, 2, 3, 4, 5, 6, 7, Double.NaN, BusEstimate.Basis.INFERRED))),
                List.of(new PhaseEstimate.Current("l", "b", 1, 2, 3)),
                List.of(new PhaseEstimate.Unbalance("1", 0.4)),
                List.of(Phase.AB),
                List.of(Phase.ALL, Phase.C));

        assertThat(WIRE.decodeFinding(WIRE.encodeFinding(finding))).isEqualTo(finding);
        assertThat(WIRE.decodePhases(WIRE.encodePhases(phases))).isEqualTo(phases);
    }

    @Test
    void aSingleAvroReadingIsAccepted() {
        ReadingRecord record = new ReadingRecord(TIME, "f1", "18", null, "VM_PU", null, 0.95, null, "Good");
        byte[] bytes = GridgaugeSerdes.readings().serializer().serialize("t", record);

        assertThat(WIRE.decodeReadings(bytes))
                .containsExactly(new Incoming.Valid(Reading.of(TIME, "f1", WireSamples.VOLTAGE, 0.95)));
    }

    @Test
    void aBadMemberOfAnAvroBatchIsRejectedAlone() {
        ReadingBatch batch = new ReadingBatch(List.of(
                new ReadingRecord(TIME, "f1", "18", null, "volts", null, 230.0, null, null),
                new ReadingRecord(TIME, "f1", "18", null, "vm_pu", null, 0.95, null, null)));

        List<Incoming> decoded = WIRE.decodeReadings(
                GridgaugeSerdes.readingBatches().serializer().serialize("t", batch));

        assertThat(decoded.get(0)).isInstanceOfSatisfying(Incoming.Invalid.class, invalid -> {
            assertThat(invalid.detail()).startsWith("reading 1 of the batch: unknown quantity 'volts'");
            assertThat(invalid.feeder()).isEqualTo("f1");
            assertThat(invalid.bytes()).asString().contains("\"volts\"").doesNotContain("vm_pu");
        });
        assertThat(decoded.get(1)).isInstanceOf(Incoming.Valid.class);
    }

    @Test
    void aBatchIsTakenUpToTheLimitAndRefusedPastIt() {
        Reading reading = WireSamples.readings().get(0);

        assertThat(WIRE.decodeReadings(WIRE.encodeReadings(Collections.nCopies(20_000, reading))))
                .hasSize(20_000);
        assertThat(WIRE.decodeReadings(WIRE.encodeReadings(Collections.nCopies(20_001, reading))))
                .singleElement()
                .hasFieldOrPropertyWithValue("reason", "too_large");
    }

    @Test
    void anEstimateOnTheReadingsTopicAndATombstoneAreUnreadable() {
        assertThat(WIRE.decodeReadings(WIRE.encodeEstimate(WireSamples.estimate())))
                .singleElement()
                .hasFieldOrPropertyWithValue("reason", "unreadable");
        assertThat(WIRE.decodeReadings(null)).singleElement().hasFieldOrPropertyWithValue("reason", "unreadable");
    }

    @Test
    void aFeederSurvivesTheRoundTrip() {
        Feeder feeder = WireSamples.feeder();

        assertThat(WIRE.decodeFeeder(WIRE.encodeFeeder(feeder))).isEqualTo(feeder);
    }

    @Test
    void aNetworkThatInflatesPastTheLimitIsRefused() throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(new byte[FeederAvro.MAX_TEXT_BYTES + 1]);
        }
        FeederRecord record = FeederAvro.write(WireSamples.feeder());
        record.setNetwork(ByteBuffer.wrap(packed.toByteArray()));
        byte[] bytes = GridgaugeSerdes.feeders().serializer().serialize("t", record);

        assertThatThrownBy(() -> WIRE.decodeFeeder(bytes))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("limit of 16 MiB");
    }

    @Test
    void anEstimateSurvivesTheRoundTrip() {
        assertThat(WIRE.decodeEstimate(WIRE.encodeEstimate(WireSamples.estimate())))
                .isEqualTo(WireSamples.estimate());
    }

    @Test
    void jsonEstimatesHavePlainNumbersNullsAndTimes() throws IOException {
        JsonNode json = new ObjectMapper().readTree(WIRE.estimateJson(WireSamples.estimate()));

        assertThat(json.get("time").asText()).isEqualTo("2025-06-02T00:00:00Z");
        assertThat(json.at("/buses/0")).hasToString("""
                {"bus":"1","vm_pu":1.0,"va_deg":2.0,"p_mw":3.0,"q_mvar":4.0,"vm_sigma_pu":5.0,"va_sigma_deg":6.0,\
                "p_sigma_mw":7.0,"q_sigma_mvar":8.0,"basis":"measured"}""");
        assertThat(json.at("/branches/0")).hasToString("""
                {"branch":"l","from_bus":"1","to_bus":"2","closed":true,"p_from_mw":1.0,"q_from_mvar":2.0,\
                "p_to_mw":3.0,"q_to_mvar":4.0,"i_from_a":5.0,"i_to_a":6.0,"loading_percent":null,"loss_mw":4.0,\
                "loss_mvar":6.0}""");
        assertThat(json.at("/solver/status").asText()).isEqualTo("not_converged");
    }

    @Test
    void theRejectionOfAnOversizedRecordFitsADefaultBroker() {
        byte[] bytes = WIRE.encodeRejection(
                new RejectedInput("too_large", "x".repeat(99_999), null, "t", 0, 0, new byte[3_000_000]));

        RejectionRecord record = GridgaugeSerdes.rejections().deserializer().deserialize("t", bytes);
        assertThat(bytes.length).isLessThan(DEFAULT_BROKER_LIMIT - 10_000);
        assertThat(record.getTruncated()).isTrue();
    }

    @Test
    void aRejectionIsPrintedAsTextThatCannotSteerATerminalOrASpreadsheet() {
        RejectedInput rejection =
                new RejectedInput("invalid", "bad \033[2J", "=1+1", "t", 2, 12_345_678_901L, new byte[] {0, 1, 2});

        assertThat(RejectionText.csv(rejection)).isEqualTo("invalid,bad ?[2J,'=1+1,t,2,12345678901,base64,AAEC\n");
    }
}
