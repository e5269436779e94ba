package io.gridgauge.formats.internal.table;

import io.gridgauge.grid.InputException;
import java.io.BufferedInputStream;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.concurrent.Callable;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.dhatim.fastexcel.reader.ReadableWorkbook;
import org.dhatim.fastexcel.reader.ReadingOptions;
import org.dhatim.fastexcel.reader.Sheet;
import org.dhatim.fastexcel.reader.SheetVisibility;
import org.jspecify.annotations.Nullable;

/**
 * Finds the tables in a file, by its content: delimited text is one, a workbook has one for each sheet, and a zip
 * archive those of its members.
 */
public final class TableFile {
    private final Dialect dialect;
    private final Predicate<List<String>> isHeader;
    private final String wanted;
    private final Consumer<String> notices;
    private final List<String> only;

    private long allowedBytes;
    private int found;
    private @Nullable InputException firstLack;

    /**
     * Prepares to read one file.
     *
     * @param wanted says in words what {@code isHeader} looks for
     * @param only the names of the sheets or members to read; all, if there are none
     * @param notices hears of sheets and members that are skipped
     */
    public TableFile(
            Dialect dialect,
            Predicate<List<String>> isHeader,
            String wanted,
            List<String> only,
            Consumer<String> notices) {
        this.dialect = dialect;
        this.isHeader = isHeader;
        this.wanted = wanted;
        this.only = only;
        this.notices = notices;
    }

    /** What {@code reader} makes of the file's one table with such a header. Its other sheets or members are skipped. */
    public static <T> T readOne(
            Path file, Dialect dialect, Predicate<List<String>> isHeader, String wanted, Function<Table, T> reader) {
        List<T> results = new ArrayList<>();
        Consumer<Table> first = table -> {
            if (!results.isEmpty()) {
                throw new InputException(table.origin() + ": a second table with " + wanted + "; keep one of them");
            }
            results.add(reader.apply(table));
        };
        try {
            new TableFile(dialect, isHeader, wanted, List.of(), notice -> {})
                    .read(file, UnaryOperator.identity(), first, lacking -> {});
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return results.get(0);
    }

    /**
     * Hands on each table that has the header.
     *
     * @param watched wraps the bytes of a file of plain or gzipped text, to follow the progress
     * @throws InputException if none has it, or if one that looks like a time series lacks it
     */
    public void forEach(Path file, UnaryOperator<InputStream> watched, Consumer<Table> reader) throws IOException {
        read(file, watched, reader, lacking -> {
            if (lacking.passedDatedRows()) {
                throw new InputException(
                        lacking.lacksHeader(wanted).getMessage() + ". To leave it out, name the others with --sheet");
            }
            notices.accept(lacking.origin() + ": skipped, as it has no header and no dated rows");
        });
    }

    private void read(Path file, UnaryOperator<InputStream> watched, Consumer<Table> reader, Consumer<Table> lacking)
            throws IOException {
        // Files.size names a missing file as the commands expect; only a FileInputStream can follow a named pipe.
        allowedBytes = ZipArchive.allowance(file);
        try (InputStream in = new BufferedInputStream(watched.apply(new FileInputStream(file.toFile())))) {
            if (!Files.isRegularFile(file) || !TextInput.isZip(in)) {
                reader.accept(new Table(in, file.toString(), dialect.encoding(), isHeader, wanted));
                return;
            }
        }
        found = 0;
        readZip(file, file.toString(), false, table -> {
            if (!table.header().isEmpty()) {
                found++;
                reader.accept(table);
            } else if (!table.isBlank()) {
                firstLack = firstLack == null ? table.lacksHeader(wanted) : firstLack;
                lacking.accept(table);
            }
        });
        if (found == 0) {
            String what = only.isEmpty() ? "the file is empty" : "no sheet or file in it is named " + only;
            throw firstLack == null ? new InputException(file + ": " + what) : firstLack;
        }
    }

    private void readZip(Path file, String origin, boolean nested, Consumer<Table> reader) throws IOException {
        try (ZipArchive archive = open(file, origin)) {
            if (archive.isWorkbook() && !archive.has("xl/workbook.bin")) {
                readWorkbook(file, origin, archive.has("xl/styles.xml"), reader);
            } else if (archive.isWorkbook() || archive.has("content.xml")) {
                throw new InputException(origin + ": this is an .ods or .xlsb workbook; save it as .xlsx or CSV");
            } else if (nested) {
                throw new InputException(origin + ": this is an archive within an archive; unpack the outer one");
            } else {
                for (ZipArchiveEntry member : archive.members()) {
                    readMember(archive, member, origin + ", file " + Cells.quoted(member.getName()), reader);
                }
            }
        }
    }

    private ZipArchive open(Path file, String origin) throws IOException {
        try {
            ZipArchive archive = new ZipArchive(file, allowedBytes);
            allowedBytes -= archive.unpackedBytes();
            return archive;
        } catch (InputException e) {
            throw e.at(origin);
        }
    }

    private void readMember(ZipArchive archive, ZipArchiveEntry member, String origin, Consumer<Table> reader)
            throws IOException {
        String name = member.getName();
        try (InputStream in = new BufferedInputStream(archive.open(member))) {
            if (TextInput.isZip(in)) {
                Path copy = Files.createTempFile("gridgauge-workbook", null);
                try {
                    Files.copy(in, copy, StandardCopyOption.REPLACE_EXISTING);
                    readZip(copy, origin, true, reader);
                } finally {
                    Files.delete(copy);
                }
            } else if (isChosen(name) || isChosen(name.substring(name.lastIndexOf('/') + 1))) {
                if (name.toLowerCase(Locale.ROOT).matches(".*\\.(pdf|png|jpe?g)")) {
                    notices.accept(origin + ": skipped, as it is no table");
                } else {
                    reader.accept(new Table(new DelimitedRows(in, origin, dialect.encoding()), origin, isHeader));
                }
            }
        }
    }

    private void readWorkbook(Path file, String origin, boolean styled, Consumer<Table> reader) throws IOException {
        try (ReadableWorkbook workbook =
                opened(origin, () -> new ReadableWorkbook(file.toFile(), new ReadingOptions(styled, false)))) {
            for (Sheet sheet : workbook.getSheets().toList()) {
                String place = origin + ", sheet " + Cells.quoted(String.valueOf(sheet.getName()));
                if (only.isEmpty() && sheet.getVisibility() != SheetVisibility.VISIBLE) {
                    notices.accept(place + ": skipped, as it is hidden; --sheet reads it");
                } else if (isChosen(sheet.getName())) {
                    RowSource rows =
                            opened(place, () -> new SheetRows(sheet, workbook.isDate1904(), dialect.decimalMark()));
                    reader.accept(new Table(rows, place, isHeader));
                }
            }
        }
    }

    private static <T> T opened(String origin, Callable<T> library) {
        try {
            return SheetRows.guarded(library);
        } catch (InputException e) {
            throw e.at(origin);
        }
    }

    private boolean isChosen(String name) {
        return only.isEmpty() || only.stream().anyMatch(each -> each.equalsIgnoreCase(name));
    }
}
