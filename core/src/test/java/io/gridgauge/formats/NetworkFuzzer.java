package io.gridgauge.formats;

import io.gridgauge.formats.internal.network.NetworkText;
import io.gridgauge.formats.internal.pgm.SensorReadings;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PowerFlow;
import java.io.IOException;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.List;
import java.util.Random;
import java.util.function.IntFunction;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;

/**
 * Feeds the network readers damaged and oversized files. Each must be refused with an {@link InputException}, or give a
 * network that can be solved and written back. Arguments: a seed, the mutations for each sample, and a scratch file.
 */
final class NetworkFuzzer {
    private static final Pattern TOKEN = Pattern.compile("-?[\\d.]+(e-?\\d+)?|\\w+");
    private static final List<String> ODDITIES = List.of(
            "0",
            "-0.0",
            "-1",
            "1e-320",
            "1e-170",
            "1e29",
            "1e308",
            "1e999",
            "2147483648",
            "99999999999999999999",
            "NaN",
            "Infinity",
            "null",
            "true",
            "[]",
            "{}",
            "[",
            "(",
            "\"",
            "'",
            "\\",
            "\n",
            "=",
            ":",
            "end",
            "...",
            "%{",
            "\0",
            "");

    private NetworkFuzzer() {}

    public static void main(String[] args) throws IOException {
        Random random = new Random(Long.parseLong(args[0]));
        String village = Files.readString(Path.of("../examples/village.feeder"));
        for (String name : List.of(
                "",
                "version-1.feeder",
                "ohms.m",
                "every-element.json",
                "sensors.json",
                "every-class.dss",
                "every-element.feeder")) {
            String sample = name.isEmpty() ? village : Samples.text(name);
            int accepted = 0;
            for (int trial = Integer.parseInt(args[1]); trial > 0; trial--) {
                accepted += survives(mutate(sample, random)) ? 1 : 0;
            }
            System.out.println("accepted " + accepted);
        }
        oversized(Path.of(args[2]));
    }

    private static String mutate(String sample, Random random) {
        String text = sample;
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            List<MatchResult> tokens = TOKEN.matcher(text).results().toList();
            if (tokens.isEmpty()) {
                break;
            }
            MatchResult token = tokens.get(random.nextInt(tokens.size()));
            String before = text.substring(0, token.start());
            text = switch (random.nextInt(8)) {
                case 0 ->
                    before + token.group() + text.substring(Math.min(text.length(), token.end() + random.nextInt(200)));
                case 1 -> before + token.group();
                case 2 -> before + (char) random.nextInt(300) + text.substring(token.start());
                case 3, 4 -> before + tokens.get(random.nextInt(tokens.size())).group() + text.substring(token.end());
                default -> before + oddity(random) + text.substring(token.end());
            };
        }
        return text;
    }

    private static String oddity(Random random) {
        return ODDITIES.get(random.nextInt(ODDITIES.size()));
    }

    private static boolean survives(String text) {
        try {
            Network network = NetworkFiles.parse(text, "fuzz");
            PowerFlow.of(network);
            assertCopies(network);
            if (text.contains("_sensor")) {
                SensorReadings.parse(text, "fuzz", Instant.EPOCH, true, warning -> {});
            }
            return true;
        } catch (InputException expected) {
            return false;
        } catch (RuntimeException e) {
            throw new AssertionError(text, e);
        }
    }

    private static void assertCopies(Network network) {
        String text = FeederFile.write(network);
        try {
            if (!FeederFile.parse(text, "copy").equals(network)) {
                throw new AssertionError("reading changes " + text);
            }
        } catch (InputException e) {
            throw new AssertionError("cannot read " + text, e);
        }
    }

    /** Files that are as large as is allowed, and as costly to hold as they can be made. */
    private static void oversized(Path file) throws IOException {
        String feeder = "gridgauge-feeder 1\nnetwork €\n";
        String table = "{\"€\":0,\"_class\":\"pandapowerNet\",\"_object\":{\"f_hz\":50,\"bus\":{\"_object\":\"";
        refuse(file, feeder, i -> "bus " + i + "\n", "");
        refuse(file, feeder, i -> "x", "");
        refuse(file, "mpc.bus = ", i -> "(", "");
        refuse(file, "%€\nmpc.bus = [", i -> "1\n", "]");
        refuse(file, "%€\nmpc.x = 1:1e6;\n", i -> "a" + i + " = mpc.x + 1;\n", "");
        String circuit = "!€\nNew Circuit.c\n";
        refuse(file, circuit, i -> "~ pu=" + i + "\n", "");
        refuse(file, circuit, i -> "New Line." + i + " s " + i + "\n", "");
        refuse(
                file,
                circuit + "New Line.0 s b phases=12\n",
                i -> i < 60_000 ? "New Line." + (i + 1) + " s b like=0\n" : " ",
                "");
        refuse(
                file,
                circuit + "New Line.0 s b length=1\n",
                i -> "New Line." + (i + 1) + " like=" + i + " length=1\n",
                "");
        refuse(file, circuit + "New Line.l ", i -> "a ", "");
        refuse(file, "", i -> "[", "");
        refuse(file, "[\"€\",", i -> "\"a\",", "0]");
        refuse(file, "{\"€\":0,", i -> "\"" + i + "\":{},", "\"\":0}");
        refuse(file, table, i -> "€", "\"}}}");
        refuse(
                file,
                table + "[",
                i -> i < 2_000_000 ? "\\\"a\\\"," : i == 2_000_000 ? "€\"},\"x\":{\"y\":0" : " ",
                "}}}");
    }

    private static void refuse(Path file, String head, IntFunction<String> body, String tail) throws IOException {
        try (Writer out = Files.newBufferedWriter(file)) {
            StringBuilder chunk = new StringBuilder(head);
            for (int i = 0; Files.size(file) < NetworkText.MAX_BYTES - (1 << 19); chunk.setLength(0)) {
                while (chunk.length() < 1 << 16) {
                    chunk.append(body.apply(i++));
                }
                out.append(chunk).flush();
            }
            out.write(tail);
        }
        try {
            throw new AssertionError("accepted " + NetworkFiles.read(file));
        } catch (InputException e) {
            System.out.println("refused " + e.getMessage());
        }
    }
}
