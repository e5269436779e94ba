package io.gridgauge.formats.internal.scada;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.formats.internal.Durations;
import io.gridgauge.formats.internal.scada.parsing.ReadObserver;
import io.gridgauge.formats.internal.scada.parsing.ReadOptions;
import io.gridgauge.formats.internal.scada.parsing.ReadingInput;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.grid.InputException;
import io.gridgauge.readings.PointMap;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.IntFunction;
import java.util.zip.GZIPOutputStream;

/**
 * Feeds the readers of readings, point maps and durations damaged and oversized input. Each must refuse it with an
 * {@link InputException}, or give what the estimator takes. Arguments: a seed, the number of trials, a scratch file.
 */
final class ReadingFuzzer {
    private static final String HEADER = "time,feeder,bus,quantity,value,sigma,branch,tag,quality\n";
    private static final String POINTS =
            "tag,bus,branch,quantity,scale,offset,sigma,hold\nA,5,,p_kw,-1.5,0,2,true\nB,,3,closed,1,0,,false\n";
    private static final List<String> SAMPLES = List.of(
            HEADER
                    + "2025-06-02T00:00:00Z,f,5,vm_pu,0.95,0.01\n1748823300000,f,1,i_a,120,,1,,good\n45810.02,f,,,1,,,B\n",
            "Title\nDate;Time;A;B;B.quality\n26.10.25;02:30;1.234,5;open;Bad\n13-Jun-25;1:15:00,5 PM +02:00;(3);1\n",
            "Unit: kW\nMeter,Channel,Date,End Time,Value (kWh),Status,Note2\nA,,2025-06-13,23:45,1.5,Good,x\nA,,2025-06-13,00:00,2,0,x\n",
            "Meter,Date,06:00,12:00,18:00,24:00,Factor\nA,2025-06-13,1,2,3,4,1\n",
            "Time (UTC+1),TZ,A [W],Status,B,Status,B.Unit\n2025-06-13 00:15,CET,1500,ok,open,192,\n",
            "time\tbus\tp_mw\tq_mvar\n6/13/2025 0:00\t5\t-9E1\t-30\n20250613T001500Z\t7\t-100\tNaN\n");
    private static final List<String> PIECES = List.of(
            "\"",
            ",",
            ";",
            "\t",
            "\n",
            "\r",
            "\0",
            "-",
            ".",
            ":",
            "/",
            " ",
            "0",
            "9",
            "99999999999",
            "e999",
            "e-320",
            "NaN",
            "\u00ff\u00fe",
            "\u001f\u008b",
            "\u00ef\u00bc\u0091",
            "\u00d9\u00a1",
            "T",
            "Z",
            "+",
            "=\"",
            "value",
            "time",
            "");

    private static final PointMap MAP = PointMapParser.read(bytes(POINTS), "map", Dialect.DETECT);
    private static final Feeder FEEDER =
            new Feeder("f", NetworkFiles.read("case9"), Settings.DEFAULTS.withWindow(2), MAP);
    private static final ReadingInput INPUT = new ReadingInput(
            new ReadOptions(
                    SourceProfile.DEFAULTS.with("zone", "Europe/Berlin").with("repeated-hour", "sequence"),
                    MAP,
                    null,
                    "f",
                    false,
                    null,
                    false),
            ReadObserver.SILENT);

    private ReadingFuzzer() {}

    public static void main(String[] args) throws IOException {
        Random random = new Random(Long.parseLong(args[0]));
        int accepted = 0;
        for (int trial = Integer.parseInt(args[1]); trial > 0; trial--) {
            String readings = mutate(SAMPLES.get(trial % SAMPLES.size()), random);
            accepted += survives(readings, () -> estimate(readings)) ? 1 : 0;
            String points = mutate(POINTS, random);
            survives(points, () -> PointMapParser.read(bytes(points), "fuzz", Dialect.DETECT));
            String stored = mutate(MAP.toText(), random);
            survives(stored, () -> PointMap.fromText(stored));
            String duration = mutate("1h30m15.5s", random);
            survives(duration, () -> Durations.parse(duration));
        }
        System.out.println("accepted " + accepted);
        Path file = Path.of(args[2]);
        String megabyte = "x".repeat(1 << 20);
        readLarge(file, "", 20, i -> megabyte);
        readLarge(file, HEADER + "\"", 20, i -> megabyte + "\n");
        readLarge(file, HEADER, 20, i -> "1,".repeat(1 << 19));
        readLarge(file, "tag,quantity,note\n", 20, i -> i + ",tap," + megabyte + "\n");
        readLarge(
                file,
                HEADER,
                160_000,
                i -> (1_800_000_000 - i / 100) + ",f,,,1,,,\u00e2\u0082\u00ac" + megabyte.substring(0, 990) + "\n");
    }

    private static void estimate(String text) {
        FeederEstimator estimator = new FeederEstimator(FEEDER);
        INPUT.follow(bytes(text), "fuzz", reading -> estimator.accept(reading.reading(), estimate -> {}));
        estimator.closeOpenSteps(estimate -> {});
    }

    private static String mutate(String sample, Random random) {
        StringBuilder text = new StringBuilder(sample);
        for (int edits = 1 + random.nextInt(3); edits > 0; edits--) {
            int at = random.nextInt(text.length() + 1);
            String piece = random.nextInt(5) == 0
                    ? Character.toString(random.nextInt(256))
                    : PIECES.get(random.nextInt(PIECES.size()));
            text.replace(at, at + random.nextInt(3), piece.repeat(random.nextInt(30) == 0 ? 3000 : 1));
        }
        return text.toString();
    }

    private static boolean survives(String input, Runnable reader) {
        try {
            reader.run();
            return true;
        } catch (InputException refused) {
            return false;
        } catch (RuntimeException | StackOverflowError e) {
            throw new AssertionError(input, e);
        }
    }

    private static void readLarge(Path file, String head, int pieces, IntFunction<String> piece) throws IOException {
        try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(file))) {
            out.write(head.getBytes(ISO_8859_1));
            for (int i = 0; i < pieces; i++) {
                out.write(piece.apply(i).getBytes(ISO_8859_1));
            }
        }
        try {
            if (head.startsWith("tag")) {
                PointMapParser.read(file, Dialect.DETECT);
            }
            AtomicLong count = new AtomicLong();
            INPUT.read(file, reading -> count.incrementAndGet());
            System.out.println("sorted " + count);
        } catch (InputException e) {
            System.out.println(e.getMessage());
        }
    }

    private static InputStream bytes(String text) {
        return new ByteArrayInputStream(text.getBytes(ISO_8859_1));
    }
}
