package io.gridgauge.formats.internal.table;

import io.gridgauge.grid.InputException;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import org.apache.commons.compress.archivers.zip.ZipArchiveEntry;
import org.apache.commons.compress.archivers.zip.ZipFile;

/**
 * A zip archive, which a workbook is too. Opening it unpacks every member once, to nowhere, since the sizes in its
 * directory may be false: what is opened is then known to be whole and within the limits.
 */
final class ZipArchive implements Closeable {
    private static final int MAX_MEMBERS = 10_000;
    private static final long MAX_BYTES = 32L << 30;
    private static final long ALWAYS_ALLOWED_BYTES = 64 << 20;
    private static final int MAX_RATIO = 200;

    /** A workbook's shared text and styles are held in memory, unlike its sheets. */
    private static final long MAX_HELD_BYTES = 128 << 20;

    private final ZipFile zip;
    private final List<ZipArchiveEntry> members;
    private long unpackedBytes;

    /** Throws an {@link InputException} if it is damaged, or unpacks to more than {@code maxBytes}. */
    ZipArchive(Path file, long maxBytes) throws IOException {
        try {
            zip = ZipFile.builder().setPath(file).get();
        } catch (IOException | RuntimeException e) {
            throw new InputException("the zip archive or workbook is damaged or cut short", e);
        }
        try {
            members = Collections.list(zip.getEntries()).stream()
                    .filter(member -> !member.isDirectory())
                    .sorted(Comparator.comparing(ZipArchiveEntry::getName))
                    .toList();
            if (members.size() > MAX_MEMBERS) {
                throw new InputException("the archive has over " + MAX_MEMBERS + " files");
            }
            for (ZipArchiveEntry member : members) {
                verify(member, maxBytes);
            }
        } catch (RuntimeException e) {
            zip.close();
            throw e;
        }
    }

    /** The most that a file of this size may unpack to, with all that is nested in it. */
    static long allowance(Path file) throws IOException {
        return Math.min(MAX_BYTES, Math.max(ALWAYS_ALLOWED_BYTES, MAX_RATIO * Files.size(file)));
    }

    long unpackedBytes() {
        return unpackedBytes;
    }

    boolean isWorkbook() {
        return zip.getEntry("[Content_Types].xml") != null;
    }

    boolean has(String name) {
        return zip.getEntry(name) != null;
    }

    /** The files by name, without those that macOS adds. */
    List<ZipArchiveEntry> members() {
        return members.stream()
                .filter(member -> !member.getName().startsWith("__MACOSX/")
                        && !member.getName().endsWith(".DS_Store"))
                .toList();
    }

    InputStream open(ZipArchiveEntry member) throws IOException {
        return zip.getInputStream(member);
    }

    @Override
    public void close() throws IOException {
        zip.close();
    }

    private void verify(ZipArchiveEntry member, long maxBytes) {
        String name = Cells.quoted(member.getName());
        if (!zip.canReadEntryData(member)) {
            throw new InputException(name + " is encrypted, or packed by an unusual method; unpack it first");
        }
        boolean held =
                isWorkbook() && !member.getName().toLowerCase(Locale.ROOT).contains("worksheets/");
        long limit = held ? Math.min(maxBytes, unpackedBytes + MAX_HELD_BYTES) : maxBytes;
        CRC32 checksum = new CRC32();
        byte[] buffer = new byte[1 << 16];
        try (InputStream in = open(member)) {
            for (int count; unpackedBytes <= limit && (count = in.read(buffer)) >= 0; unpackedBytes += count) {
                checksum.update(buffer, 0, count);
            }
        } catch (IOException | RuntimeException | LinkageError e) {
            // Some packing methods need a library that is not shipped.
            throw new InputException(name + " is damaged, or packed by an unusual method", e);
        }
        if (unpackedBytes > limit) {
            throw new InputException("it unpacks to over " + (limit >> 20) + " MB at " + name
                    + ", which is the limit for this file; unpack it or save it as CSV, if you trust it");
        }
        if (checksum.getValue() != member.getCrc()) {
            throw new InputException(name + " is damaged: its checksum is wrong");
        }
    }
}
