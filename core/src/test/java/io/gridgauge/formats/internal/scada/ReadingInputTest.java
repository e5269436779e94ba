package io.gridgauge.formats.internal.scada;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.formats.ReadingTable;
import io.gridgauge.formats.internal.scada.parsing.ReadObserver;
import io.gridgauge.formats.internal.scada.parsing.ReadOptions;
import io.gridgauge.formats.internal.scada.parsing.ReadingInput;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.charset.Charset;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ReadingInputTest {
    private static final String HEADER = "time,feeder,bus,quantity,value,sigma\n";
    private static final String CLEAN =
            HEADER + "2025-06-12T00:00:00Z,Süd,18,vm_pu,1.012,\n2025-06-13T00:00:00Z,Süd,18,p_mw,-0.09,0.5\n";
    private static final Instant TIME = Instant.parse("2025-06-12T00:00:00Z");
    private static final List<Reading> READINGS = List.of(
            Reading.of(TIME, "Süd", Point.atBus("18", Quantity.VM_PU), 1.012),
            Reading.of(TIME.plusSeconds(86_400), "Süd", Point.atBus("18", Quantity.P_MW), -0.09)
                    .withSigma(0.5));

    @TempDir
    private Path folder;

    private final List<String> notices = new ArrayList<>();
    private ReadOptions options =
            new ReadOptions(SourceProfile.DEFAULTS, PointMap.EMPTY, null, "f", false, null, false);

    @ParameterizedTest
    @ValueSource(strings = {"""
sep=;\r
Export\r
Date;12.06.2025\r
\r
TIME;Feeder;Bus;Quantity;Value;Sigma;\r
12/06/2025 00:00;Süd;18;VM_PU;1,012;;\r
;;;;;;\r
13/06/2025 00:00;Süd;18;P_MW;-0,09;0,5;\r
2 rows\r
""", """
value\tsigma\tquantity\tbus\tfeeder\tdate\ttime\r\
MW\t-\t\t\t\t\t\r\
-0.09\t.5\tp_mw\t18\tSüd\t2025-06-13\t0:00\r\
1.012\tn/a\tvm_pu\t18\tSüd\t2025-06-12\t0:00""", """
# exported
"Time stamp" | feeder | bus | quantity | value | sigma | note
1749686400 | Su\u0308d | ="18" | vm_pu | 1.012 | | "two
lines"
# half way
Time stamp|feeder|bus|quantity|value|sigma|note
1749772800|Süd|18|p_mw|-9E-2|0.5
Total||||0.922
"""})
    void aFileAsPeopleSaveItGivesTheReadingsOfACleanOne(String text) throws IOException {
        assertThat(read(text)).isEqualTo(READINGS);
    }

    @ParameterizedTest
    @CsvSource({
        "UTF-8, false",
        "UTF-8, true",
        "UTF-16LE, true",
        "UTF-16BE, true",
        "UTF-16LE, false",
        "UTF-16BE, false",
        "UTF-32LE, true"
    })
    void unicodeIsRecognisedPlainOrGzipped(Charset charset, boolean marked) throws IOException {
        byte[] bytes = ((marked ? "\uFEFF" : "") + CLEAN).getBytes(charset);
        assertThat(read(bytes)).isEqualTo(READINGS);
        assertThat(read(gzip(bytes))).isEqualTo(READINGS);
    }

    @Test
    void aCodePageMustBeNamedOnlyWhereItMatters() throws IOException {
        Charset western = Charset.forName("windows-1252");
        assertThat(read(("Übersicht\n" + CLEAN.replace("ü", "ue")).getBytes(western)))
                .hasSize(2);
        assertThatThrownBy(() -> read(CLEAN.getBytes(western))).hasMessageContainingAll("line 2", "--encoding");
        options = new ReadOptions(
                SourceProfile.DEFAULTS.with("encoding", "windows-1252"),
                PointMap.EMPTY,
                null,
                null,
                false,
                null,
                false);
        assertThat(read(CLEAN.getBytes(western))).isEqualTo(READINGS);
    }

    @Test
    void aGzipFileThatWasCutShortIsAnError() throws IOException {
        byte[] whole = gzip(CLEAN.getBytes(UTF_8));
        assertThatThrownBy(() -> read(Arrays.copyOf(whole, whole.length - 12)))
                .isInstanceOf(InputException.class)
                .hasMessageContaining("cannot be read");
    }

    @Test
    void aWideTableHasAReadingInEachCellThatIsFilled() throws IOException {
        assertThat(read("Timestamp,A,B,B.Quality,C,D\n2025-06-12,1,2,Bad,,I/O Timeout\n2025-06-12,,,,open"))
                .containsExactly(
                        tagged("A", 1),
                        tagged("B", Double.NaN).markedBad(),
                        tagged("D", Double.NaN).markedBad(),
                        tagged("C", 0));
    }

    @Test
    void aPointMapPicksTheColumnsOfAWideTableWhoseTimeHasNoName() throws IOException {
        Point.Located point = Point.atBus("1", Quantity.P_MW);
        PointMap points = PointMap.of(List.of(PointMap.Entry.of("A", point), PointMap.Entry.of("B", point)));
        options = new ReadOptions(SourceProfile.DEFAULTS, points, null, "f", false, null, false);
        assertThat(read(",A,Shift,B\n2025-06-12T00:00Z,1,night,2")).containsExactly(tagged("A", 1), tagged("B", 2));
        assertThat(notices).singleElement().asString().endsWith("columns not read: 'Shift'");
    }

    @Test
    void aTableMayHaveAColumnForEachQuantity() throws IOException {
        assertThat(read("time,feeder,bus,vm_pu,p_mw\n2025-06-12,Süd,18,1.012,")).containsExactly(READINGS.get(0));
        assertThat(notices).singleElement().asString().contains("taken as UTC", "--zone");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "2025-06-12,f,1,p_mw,one | 'one' is not a number",
                "2025-06-12,f,1,watts,1 | unknown quantity 'watts'",
                "2025-06-12,f,,p_mw,1 | the row needs a bus and a quantity, or a tag",
                ",f,1,p_mw,1 | the time is missing",
                "2025-06-12,f,1,p_mw,0,95,0,01 | the row has 8 cells and the header 6",
                "2025-06-12;f;1;p_mw;1 | the row has one cell; is its delimiter another",
                "01/02/2025,f,1,p_mw,1 | --date-order",
                "2025-06-12,\"f,1,p_mw,1 | a quote is left open"
            })
    void anErrorNamesTheFileTheLineAndTheCause(String row, String cause) {
        assertThatThrownBy(() -> read("Title\n" + HEADER + "\n2025-06-12,\"two\nlines\",1,p_mw,1\n" + row))
                .isInstanceOf(InputException.class)
                .hasMessageContainingAll("readings.csv, line 6: ", cause);
    }

    @Test
    void badRowsAndOtherFeedersAreSkippedOnRequest() throws IOException {
        options = new ReadOptions(SourceProfile.DEFAULTS, PointMap.EMPTY, "Süd", "Süd", true, null, false);
        assertThat(read(CLEAN + "soon,Süd,1,p_mw,1\n2025-06-12T00:00Z,Nord,1,p_mw,1"))
                .isEqualTo(READINGS);
        assertThat(notices).first().asString().contains("line 4: skipped");
    }

    @Test
    void aPipeHandsOnEachRowBeforeTheNextIsWritten() {
        List<Reading> heard = new ArrayList<>();
        InputStream waiting = new InputStream() {
            @Override
            public int read() {
                assertThat(heard).isEqualTo(READINGS);
                return -1;
            }

            @Override
            public int read(byte[] buffer, int offset, int length) {
                return read();
            }
        };
        InputStream pipe = new SequenceInputStream(new ByteArrayInputStream(CLEAN.getBytes(UTF_8)), waiting);
        new ReadingInput(options, ReadObserver.SILENT).follow(pipe, "pipe", phased -> heard.add(phased.reading()));
        assertThat(heard).isEqualTo(READINGS);
    }

    @Test
    void whatIsWrittenReadsBackExactlyAndSortsStablyOnDisk() throws IOException {
        Random random = new Random(1);
        List<Point> points = List.of(
                new Point.Tag("=a,\"b\""),
                Point.intoBranch("1", "line:3", Quantity.I_A),
                Point.ofBranch("7", Quantity.TAP));
        List<Reading> readings = new ArrayList<>();
        for (int i = 0; i < 3000; i++) {
            Reading reading = Reading.of(
                    TIME.plusMillis(random.nextInt(200)), "f", points.get(i % 3), 1e5 * random.nextGaussian());
            readings.add(
                    i % 7 == 0 ? reading.withValue(Double.NaN).markedBad() : reading.withSigma(random.nextDouble()));
        }
        List<Reading> expected =
                readings.stream().sorted(Comparator.comparing(Reading::time)).toList();
        List<Reading> readBack = new ArrayList<>();
        ReadingTable.read(
                Files.writeString(folder.resolve("written.csv"), ReadingTable.header() + ReadingTable.rows(readings)),
                readBack::add);
        assertThat(readBack).isEqualTo(expected);

        List<PhaseReading> phased = readings.stream()
                .map(reading ->
                        new PhaseReading(reading, List.of(Phase.values()).get(random.nextInt(8))))
                .toList();
        List<PhaseReading> inOrder = phased.stream()
                .sorted(Comparator.comparing(each -> each.reading().time()))
                .toList();
        Path file = Files.writeString(
                folder.resolve("phases.csv"), ReadingTable.phaseHeader() + ReadingTable.phaseRows(phased));
        List<PhaseReading> phasesBack = new ArrayList<>();
        ReadingTable.readPhases(file, phasesBack::add);
        assertThat(phasesBack).isEqualTo(inOrder);
        assertThatThrownBy(() -> ReadingTable.read(file, reading -> {})).hasMessageContaining("readPhases");
        try (ReadingSorter sorter = new ReadingSorter(2000)) {
            phased.forEach(sorter::add);
            assertThat(sorter.sorted()).toIterable().containsExactlyElementsOf(inOrder);
        }
    }

    private static Reading tagged(String tag, double value) {
        return Reading.of(TIME, "f", new Point.Tag(tag), value);
    }

    private static byte[] gzip(byte[] bytes) throws IOException {
        ByteArrayOutputStream packed = new ByteArrayOutputStream();
        try (OutputStream out = new GZIPOutputStream(packed)) {
            out.write(bytes);
        }
        return packed.toByteArray();
    }

    private List<Reading> read(String text) throws IOException {
        return read(text.getBytes(UTF_8));
    }

    private List<Reading> read(byte[] bytes) throws IOException {
        List<Reading> readings = new ArrayList<>();
        ReadObserver observer = new ReadObserver() {
            @Override
            public void notice(String message) {
                notices.add(message);
            }
        };
        new ReadingInput(options, observer)
                .read(Files.write(folder.resolve("readings.csv"), bytes), phased -> readings.add(phased.reading()));
        return readings;
    }
}
