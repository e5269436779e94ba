package io.gridgauge.stream.internal.store;

import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/**
 * One feeder's inputs in the order in which its estimator takes them, after a snapshot of all that went before.
 *
 * <pre>
 * snapshot | replayed in silence | waiting to be solved |
 *        start               published                 end
 * </pre>
 *
 * The journal is both the recovery log and the solver's queue. {@code published} moves in the transaction that carries
 * the results, which is what makes each step come out once.
 */
public final class Journal {
    /** Well under the 1 MB that a default broker takes. */
    public static final int CHUNK_BYTES = 512 << 10;

    private final String feeder;
    private final KeySpace cursors;
    private final KeySpace entries;
    private final KeySpace snapshots;
    private Cursor cursor = Cursor.EMPTY;
    private long end;
    private long waitingBytes;

    Journal(String feeder, KeySpace cursors, KeySpace entries, KeySpace snapshots) {
        this.feeder = feeder;
        this.cursors = cursors;
        this.entries = entries;
        this.snapshots = snapshots;
    }

    void found(Cursor stored) {
        cursor = stored;
        end = stored.start();
    }

    void found(long position, byte[] entry) {
        end = position + 1;
        waitingBytes += position >= cursor.published() ? entry.length : 0;
    }

    /** Whether the feeder is registered once all entries are applied. */
    public boolean registered() {
        return cursor.registered();
    }

    public long start() {
        return cursor.start();
    }

    public long published() {
        return cursor.published();
    }

    /** The entries before this position are not to reach an estimator. */
    public long abandoned() {
        return cursor.abandoned();
    }

    /** Empty while the journal is as release 1 left it, which did not store this. */
    public Optional<PublishedStep> lastStep() {
        return Optional.ofNullable(cursor.lastStep());
    }

    public long end() {
        return end;
    }

    /** The size of the entries from {@link #published} to {@link #end}. */
    public long waitingBytes() {
        return waitingBytes;
    }

    public void append(Input input) {
        byte[] entry = input.encode();
        entries.put(feeder, end++, entry);
        waitingBytes += entry.length;
        if (input.kind() == Input.Kind.REGISTRATION || input.kind() == Input.Kind.RETIREMENT) {
            write(cursor.withRegistered(input.kind() == Input.Kind.REGISTRATION));
        }
    }

    /** The encoded entries from a position on, until they reach {@code bytes} or the end. */
    public List<byte[]> read(long from, int bytes) {
        List<byte[]> read = new ArrayList<>();
        long size = 0;
        for (long position = from; position < end && size < bytes; position++) {
            byte[] entry = entries.get(feeder, position);
            read.add(entry);
            size += entry.length;
        }
        return read;
    }

    /** Records that the results up to a position are published, and the size of the entries newly behind it. */
    public void publishedTo(long position, long bytes, PublishedStep lastStep) {
        Cursor moved = cursor.withPublished(position, lastStep);
        if (position >= cursor.published() && !moved.equals(cursor)) {
            waitingBytes -= bytes;
            write(moved);
        }
    }

    /** Gives up the snapshot and every entry so far. */
    public void abandon() {
        write(cursor.withAbandoned(end));
    }

    /** The encoded snapshot that precedes {@link #start}. */
    public Optional<byte[]> snapshot() {
        if (cursor.chunks() == 0 || cursor.abandoned() > cursor.start()) {
            return Optional.empty();
        }
        ByteArrayOutputStream snapshot = new ByteArrayOutputStream();
        for (int chunk = 0; chunk < cursor.chunks(); chunk++) {
            snapshot.writeBytes(snapshots.get(feeder, chunk));
        }
        return Optional.of(snapshot.toByteArray());
    }

    /** Replaces the entries before a position with a snapshot, which has no bytes if there is no estimator. */
    public void compact(long position, byte[] snapshot) {
        int chunks = 0;
        for (int from = 0; from < snapshot.length; from += CHUNK_BYTES) {
            int to = Math.min(snapshot.length, from + CHUNK_BYTES);
            snapshots.put(feeder, chunks++, Arrays.copyOfRange(snapshot, from, to));
        }
        snapshots.delete(feeder, chunks, cursor.chunks());
        entries.delete(feeder, cursor.start(), position);
        write(cursor.withSnapshot(position, chunks));
    }

    /** Whether nothing is left of the feeder, as after its retirement. */
    public boolean isEmpty() {
        return !cursor.registered() && cursor.chunks() == 0 && cursor.start() == end;
    }

    private void write(Cursor changed) {
        cursor = changed;
        if (isEmpty()) {
            cursors.delete(feeder, 0, 1);
        } else {
            cursors.put(feeder, 0, cursor.encode());
        }
    }
}
