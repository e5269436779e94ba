package io.gridgauge.cli.internal;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gridgauge.cli.internal.mqtt.MqttFuzzTarget;
import io.gridgauge.formats.FindingTable;
import io.gridgauge.grid.InputException;
import io.gridgauge.schemas.internal.AvroCodec;
import io.gridgauge.stream.internal.wire.Incoming;
import io.gridgauge.stream.internal.wire.RejectionText;
import io.gridgauge.stream.internal.wire.Topics;
import io.gridgauge.stream.internal.wire.Wire;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.function.Consumer;

/**
 * Feeds every decoder of records with mutations of valid ones, and with the costliest records that the limits allow. It
 * has its own JVM, for the sake of a small heap, and fails on anything but a result or a refusal.
 */
final class DecoderFuzzer {
    private static final List<byte[]> TOKENS = List.of(
            hex("feffffff0f"),
            hex("ffffffffffffffffff01"),
            hex("feffffffffffffffff01"),
            hex("00"),
            hex("01"),
            hex("000000000000f87f"),
            utf8("null"),
            utf8("[]"),
            utf8("{}"),
            utf8("\""),
            utf8(","),
            utf8("1e999"),
            utf8("-"),
            utf8("9".repeat(30)),
            utf8("\\ud800"),
            utf8("\"readings\":"),
            utf8("/"),
            utf8("#"),
            utf8("{tag}"));

    /** What a careless or hostile producer might register: recursion, items of no size, and a huge fixed type. */
    private static final String FOREIGN_SCHEMA = """
            {"type": "record", "name": "R", "fields": [
              {"name": "time", "type": "long"}, {"name": "feeder", "type": "string"}, {"name": "tag", "type": "bytes"},
              {"name": "value", "type": ["float", "string"]},
              {"name": "more", "type": {"type": "map", "values": ["R", {"type": "array", "items": "null"},
                {"type": "fixed", "name": "F", "size": 2000000000}]}}]}""";

    private static final Wire JOURNAL = Wire.singleObject(Topics.DEFAULT);

    private final Random random;
    private final int rounds;

    private DecoderFuzzer(long seed, int rounds) {
        this.random = new Random(seed);
        this.rounds = rounds;
    }

    /** Takes a seed and the number of mutations per sample. Prints a line for each sample. */
    public static void main(String[] args) throws IOException {
        // The stand-in's replies would otherwise each wait for a delayed ACK.
        System.setProperty("sun.net.httpserver.nodelay", "true");
        try (StandInRegistry registry = StandInRegistry.plain()) {
            registry.add("foreign", FOREIGN_SCHEMA);
            Wire wire = new Wire(Topics.DEFAULT, AvroCodec.configuredBy(registry.properties()));
            new DecoderFuzzer(Long.parseLong(args[0]), Integer.parseInt(args[1])).fuzzAll(wire);
            costliestRecords().forEach(bytes -> decodeReadings(wire, bytes));
        }
    }

    private void fuzzAll(Wire wire) throws IOException {
        Consumer<byte[]> readings = bytes -> decodeReadings(wire, bytes);
        fuzz("reading", released(1, "ReadingRecord"), 0, readings);
        fuzz("batch", released(1, "ReadingBatch"), 10, readings);
        fuzz("foreign", hex("0000000001" + "02" + "0266" + "0274" + "000000803f" + "02026102020000"), 5, readings);
        fuzz("json", utf8("""
                {"feeder":"f1","time":"2025-06-02T00:00:00+02:00","readings":[{"bus":18,"quantity":"p_kw",\
                "value":-9e1,"sigma":"0.9"},{"time":1748822400.5,"tag":"V","quality":"bad"},\
                {"tag":"S","value":"open","quality":192,"unit":"kV","phase":"L2"}]}"""), 0, readings);
        fuzz("feeder", released(1, "FeederRecord"), 10, wire::decodeFeeder);
        fuzz("estimate", released(1, "EstimateRecord"), 10, bytes -> wire.estimateJson(wire.decodeEstimate(bytes)));
        fuzz("rejection", released(1, "RejectionRecord"), 10, bytes -> RejectionText.csv(wire.decodeRejection(bytes)));
        fuzz("finding", released(2, "FindingRecord"), 10, bytes -> FindingTable.row(wire.decodeFinding(bytes)));
        fuzz("phases", released(2, "PhaseEstimateRecord"), 10, bytes -> wire.phasesJson(wire.decodePhases(bytes)));
        fuzz("mqtt", utf8("$share/g/a/+/{feeder}/{tag}\na/b/f1/c/d\n12.5"), 0, MqttFuzzTarget::translate);
    }

    /** @param spared the leading bytes to leave alone, so that mutations get past the header */
    private void fuzz(String name, byte[] sample, int spared, Consumer<byte[]> decoder) {
        decoder.accept(sample);
        for (int round = 0; round < rounds; round++) {
            byte[] bytes = sample;
            for (int left = 1 + random.nextInt(3); left > 0; left--) {
                bytes = mutate(bytes, spared);
            }
            try {
                decoder.accept(bytes);
            } catch (InputException refused) {
                // A refusal is a right answer.
            } catch (RuntimeException | Error e) {
                throw new AssertionError(name + " failed on " + HexFormat.of().formatHex(bytes), e);
            }
        }
        System.out.println(name);
    }

    private byte[] mutate(byte[] bytes, int spared) {
        int from = random.nextInt(spared, bytes.length + 1);
        int to = Math.min(bytes.length, from + random.nextInt(4));
        return switch (random.nextInt(8)) {
            case 0 -> Arrays.copyOf(bytes, from);
            case 1 -> splice(bytes, from, to, new byte[0]);
            case 2 -> splice(bytes, from, from, Arrays.copyOfRange(bytes, random.nextInt(from + 1), from));
            case 3, 4 -> splice(bytes, from, to, TOKENS.get(random.nextInt(TOKENS.size())));
            default -> splice(bytes, from, Math.min(bytes.length, from + 1), new byte[] {(byte) random.nextInt()});
        };
    }

    /** Here not even a refusal may be thrown, and whatever comes out must be fit to send on. */
    private static void decodeReadings(Wire wire, byte[] bytes) {
        try {
            for (Incoming incoming : wire.decodeReadings(bytes)) {
                if (incoming instanceof Incoming.Valid valid
                        && !wire.decodeReadings(Wire.original(valid.phaseReading()))
                                .equals(List.of(new Incoming.Valid(valid.reading(), valid.phase())))) {
                    throw new AssertionError(valid + " cannot be fed in again");
                }
                if (incoming instanceof Incoming.Valid valid
                        && !(JOURNAL.decodeReadings(JOURNAL.encodeIncoming(List.of(valid)))
                                        .get(0)
                                instanceof Incoming.Valid)) {
                    throw new AssertionError(valid + " cannot be read back from a journal");
                }
            }
        } catch (InputException e) {
            throw new IllegalStateException(e);
        }
    }

    private static List<byte[]> costliestRecords() {
        String shared = "{\"feeder\":\"" + "é".repeat(200) + "\",\"time\":\"" + "x".repeat(200) + "\",\"readings\":[";
        return List.of(
                utf8("[".repeat(999_999)),
                utf8(shared + "{},".repeat(19_999) + "{}]}"),
                utf8(shared + "{},".repeat(330_000) + "{}]}"),
                utf8("[" + "[[[]]],".repeat(140_000) + "0]"),
                utf8("{\"time\":\"" + "1".repeat(999_000) + "x\"}"),
                utf8("{\"time\":" + "1".repeat(999_000) + "}"),
                hex("0000000001" + "0202660274000000000002026100".repeat(70_000)));
    }

    private static byte[] splice(byte[] bytes, int from, int to, byte[] replacement) {
        ByteArrayOutputStream out = new ByteArrayOutputStream();
        out.write(bytes, 0, from);
        out.writeBytes(replacement);
        out.write(bytes, to, bytes.length - to);
        return out.toByteArray();
    }

    private static byte[] released(int release, String name) throws IOException {
        return Files.readAllBytes(Path.of("../schemas/src/test/resources/released/" + release, name + ".bin"));
    }

    private static byte[] hex(String digits) {
        return HexFormat.of().parseHex(digits);
    }

    private static byte[] utf8(String text) {
        return text.getBytes(UTF_8);
    }
}
