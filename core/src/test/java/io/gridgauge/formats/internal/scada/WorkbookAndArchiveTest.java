package io.gridgauge.formats.internal.scada;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.assertj.core.api.Assertions.catchThrowable;

import io.gridgauge.formats.PointMapFile;
import io.gridgauge.grid.InputException;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;
import java.util.zip.ZipEntry;
import java.util.zip.ZipFile;
import java.util.zip.ZipOutputStream;
import org.dhatim.fastexcel.VisibilityState;
import org.dhatim.fastexcel.Workbook;
import org.dhatim.fastexcel.Worksheet;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class WorkbookAndArchiveTest {
    /** 2025-06-16, in days from 1899-12-30. */
    private static final int DAY = 45_824;

    private static final String SHEET = "xl/worksheets/sheet1.xml";

    @TempDir
    private Path folder;

    private ExportFixture export;

    @BeforeEach
    void start() {
        export = new ExportFixture(folder);
    }

    @Test
    void datesTimesOfDayAndNumbersAreReadByTheirValuesAndNotTheirLooks() throws IOException {
        byte[] bytes = workbook(book -> {
            Worksheet sheet = book.newWorksheet("Lastgang");
            row(sheet, 0, "Bericht");
            row(sheet, 2, "Datum", "Uhrzeit", "A", "B");
            row(sheet, 3, DAY, 0.010416666, 1.234, "7");
            row(sheet, 4, DAY, 1, null, 1e-40);
            sheet.range(3, 0, 4, 0).style().format("dd/mm/yy").set();
            sheet.range(3, 1, 4, 1).style().format("[h]:mm").set();
            sheet.style(3, 2).format("[Red]0.0 \"kWh\"").set();
        });
        assertThat(export.read(bytes)).isEqualTo("00:15 A=1.234, 00:15 B=7, 2025-06-17T00:00 B=1.0E-40");
    }

    @Test
    void aTextCellsDecimalCommaNeverTurnsANumberIntoThousands() throws IOException {
        byte[] bytes = sheet(new Object[] {"time", "A", "B"}, new Object[] {DAY, "2,5", 1.234});
        assertThatThrownBy(() -> export.read(bytes)).hasMessageContainingAll("sheet 'Data', row 2", "decimal mark");
        assertThat(export.with("decimal=comma").read(bytes)).isEqualTo("00:00 A=2.5, 00:00 B=1.234");
    }

    @Test
    void datesMayCountFrom1904() throws IOException {
        byte[] bytes = workbook(book -> {
            Worksheet sheet = book.newWorksheet("Data");
            row(sheet, 0, "time", "A");
            row(sheet, 1, DAY - 1462 + 0.5, 1);
            sheet.style(1, 0).format("yyyy-mm-dd").set();
        });
        assertThat(export.read(
                        edited(bytes, "xl/workbook.xml", xml -> xml.replace("date1904=\"false\"", "date1904=\"1\""))))
                .isEqualTo("12:00 A=1");
    }

    @Test
    void everyVisibleSheetOfReadingsIsReadAndThePointMapMayBeAnother() throws IOException {
        byte[] bytes = workbook(book -> {
            Worksheet map = book.newWorksheet("Points");
            row(map, 0, "tag", "bus", "quantity", "scale");
            row(map, 1, "A", 18, "p_kw", 0.001);
            for (String tag : List.of("A", "B", "C")) {
                Worksheet sheet = book.newWorksheet(tag);
                row(sheet, 0, "time", tag);
                row(sheet, 1, DAY, 1);
                sheet.setVisibilityState(tag.equals("C") ? VisibilityState.HIDDEN : VisibilityState.VISIBLE);
            }
        });
        assertThat(export.read(bytes)).isEqualTo("00:00 A=1, 00:00 B=1");
        assertThat(String.join("\n", export.notices)).contains("'Points': skipped", "'C': skipped, as it is hidden");
        assertThat(export.with("sheet=c").read(bytes)).isEqualTo("00:00 C=1");
        assertThat(PointMapFile.read(Files.write(folder.resolve("map.xlsx"), bytes))
                        .toText())
                .contains("A,18,,p_kw,0.001");
    }

    @Test
    void anArchivesTablesAreMergedByTime() throws IOException {
        byte[] archive = zip(Map.of(
                "a/late.csv", "time;A\n2025-06-16 00:15;2,5".getBytes(UTF_8),
                "b.xlsx", sheet(new Object[] {"time", "A"}, new Object[] {DAY, 1}),
                "README", "Exported for you".getBytes(UTF_8),
                "__MACOSX/._b.xlsx", new byte[] {0, 5, 22, 7}));
        assertThat(export.read(archive)).isEqualTo("00:00 A=1, 00:15 A=2.5");
    }

    @Test
    void eachTableOfAnArchiveShowsItsOwnDecimalMark() throws IOException {
        byte[] archive = zip(Map.of(
                "a.csv", "time;A\n2025-06-16 00:00;2,5".getBytes(UTF_8),
                "b.csv", "time;A\n2025-06-16 00:15;1.234\n2025-06-16 00:30;0.5".getBytes(UTF_8)));
        assertThat(export.read(archive)).isEqualTo("00:00 A=2.5, 00:15 A=1.234, 00:30 A=0.5");
    }

    @Test
    void datedRowsWithoutAHeaderAreNotSkippedUnasked() throws IOException {
        byte[] archive = zip(Map.of(
                "1.csv",
                "time,A\n2025-06-16,1".getBytes(UTF_8),
                "2.csv",
                "2025-06-17,2\n".repeat(5).getBytes(UTF_8)));
        assertThatThrownBy(() -> export.read(archive)).hasMessageContainingAll("file '2.csv'", "no header", "--sheet");
        assertThat(export.with("sheet=1.csv").read(archive)).isEqualTo("00:00 A=1");
    }

    @Test
    void whatUnpacksBeyondTheLimitOrIsNestedIsRefused() throws IOException {
        byte[] bomb = zip(Map.of("zeros.csv", new byte[65 << 20]));
        assertThatThrownBy(() -> export.read(bomb)).hasMessageContaining("unpacks to over 64 MB at 'zeros.csv'");
        byte[] nested = zip(Map.of("inner.zip", zip(Map.of("a.csv", new byte[1]))));
        assertThatThrownBy(() -> export.read(nested)).hasMessageContaining("an archive within an archive");
    }

    @Test
    void aFormulaWithoutAResultIsNoEmptyCell() throws IOException {
        byte[] bytes = workbook(book -> {
            Worksheet sheet = book.newWorksheet("Data");
            row(sheet, 0, "time", "A");
            row(sheet, 1, DAY);
            sheet.formula(1, 1, "1+1");
        });
        assertThatThrownBy(() -> export.read(bytes)).hasMessageContainingAll("row 2", "no saved result");
    }

    @Test
    void aDamagedWorkbookIsRefusedOrReadButNeverCrashes() throws IOException {
        byte[] whole = sheet(new Object[] {"time", "A"}, new Object[] {DAY, 1.5}, new Object[] {DAY + 1, "open"});
        List<byte[]> damaged = new ArrayList<>();
        Random random = new Random(1);
        for (int trial = 0; trial < 40; trial++) {
            byte[] flipped = whole.clone();
            flipped[random.nextInt(flipped.length)] = (byte) random.nextInt();
            damaged.add(flipped);
            String part = List.of(SHEET, "xl/workbook.xml", "xl/sharedStrings.xml", "xl/styles.xml")
                    .get(trial % 4);
            damaged.add(edited(
                    whole,
                    part,
                    xml -> new StringBuilder(xml)
                            .deleteCharAt(random.nextInt(xml.length()))
                            .toString()));
        }
        for (byte[] bytes : damaged) {
            Throwable thrown = catchThrowable(() -> export.read(bytes));
            assertThat(thrown == null || thrown instanceof InputException)
                    .as("%s", thrown)
                    .isTrue();
        }
        assertThatThrownBy(() -> export.read(Arrays.copyOf(whole, whole.length / 2)))
                .hasMessageContaining("cut short");
        assertThatThrownBy(() -> export.read(edited(whole, SHEET, xml -> xml.substring(0, xml.lastIndexOf("<row")))))
                .hasMessageContaining("damaged");
    }

    private static byte[] sheet(Object[]... rows) throws IOException {
        return workbook(book -> {
            Worksheet sheet = book.newWorksheet("Data");
            for (int row = 0; row < rows.length; row++) {
                row(sheet, row, rows[row]);
            }
        });
    }

    private static byte[] workbook(Consumer<Workbook> filling) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (Workbook book = new Workbook(bytes, "test", "1.0")) {
            filling.accept(book);
        }
        return bytes.toByteArray();
    }

    private static void row(Worksheet sheet, int row, Object... cells) {
        for (int column = 0; column < cells.length; column++) {
            if (cells[column] instanceof Number number) {
                sheet.value(row, column, number);
            } else if (cells[column] instanceof String text) {
                sheet.value(row, column, text);
            }
        }
    }

    private byte[] edited(byte[] archive, String name, UnaryOperator<String> edit) throws IOException {
        Map<String, byte[]> members = new TreeMap<>();
        try (ZipFile zip =
                new ZipFile(Files.write(folder.resolve("original"), archive).toFile())) {
            for (ZipEntry entry : Collections.list(zip.entries())) {
                members.put(entry.getName(), zip.getInputStream(entry).readAllBytes());
            }
        }
        members.put(name, edit.apply(new String(members.get(name), ISO_8859_1)).getBytes(ISO_8859_1));
        return zip(members);
    }

    private static byte[] zip(Map<String, byte[]> members) throws IOException {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (ZipOutputStream zip = new ZipOutputStream(bytes)) {
            for (Map.Entry<String, byte[]> member : members.entrySet()) {
                zip.putNextEntry(new ZipEntry(member.getKey()));
                zip.write(member.getValue());
            }
        }
        return bytes.toByteArray();
    }
}
