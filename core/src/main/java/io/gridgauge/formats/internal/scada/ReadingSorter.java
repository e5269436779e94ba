package io.gridgauge.formats.internal.scada;

import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Reading;
import java.io.Closeable;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.PriorityQueue;

/** A stable sort by time in bounded memory: what does not fit goes to disk in sorted runs, which are then merged. */
public final class ReadingSorter implements Closeable {
    private static final int MAX_RUNS = 128;
    private static final int BYTES_PER_READING = 240;

    private final long budgetBytes;
    private final List<PhaseReading> buffer = new ArrayList<>();
    private final List<SortedRun> runs = new ArrayList<>();
    private long bufferedBytes;
    private long size;

    public ReadingSorter(long budgetBytes) {
        this.budgetBytes = budgetBytes;
    }

    public long size() {
        return size;
    }

    public void add(PhaseReading phased) {
        Reading reading = phased.reading();
        buffer.add(phased);
        size++;
        bufferedBytes += BYTES_PER_READING + 2L * (reading.feeder().length() + nameLength(reading.point()));
        if (bufferedBytes > budgetBytes) {
            try {
                spill();
            } catch (IOException e) {
                throw new UncheckedIOException("cannot sort in " + System.getProperty("java.io.tmpdir"), e);
            }
        }
    }

    public Iterator<PhaseReading> sorted() throws IOException {
        List<Iterator<PhaseReading>> sources = new ArrayList<>();
        for (SortedRun run : runs) {
            sources.add(run.readings());
        }
        sources.add(sortedBuffer());
        return new Merge(sources);
    }

    @Override
    public void close() throws IOException {
        for (SortedRun run : runs) {
            run.close();
        }
        runs.clear();
    }

    private void spill() throws IOException {
        if (runs.size() < MAX_RUNS) {
            runs.add(new SortedRun(sortedBuffer()));
        } else {
            SortedRun all = new SortedRun(sorted());
            close();
            runs.add(all);
        }
        buffer.clear();
        bufferedBytes = 0;
    }

    private Iterator<PhaseReading> sortedBuffer() {
        buffer.sort(Comparator.comparing(phased -> phased.reading().time()));
        return buffer.iterator();
    }

    private static int nameLength(Point point) {
        return point instanceof Point.Located at
                ? Objects.toString(at.bus(), "").length()
                        + Objects.toString(at.branch(), "").length()
                : ((Point.Tag) point).name().length();
    }

    private static final class Merge implements Iterator<PhaseReading> {
        private final List<Iterator<PhaseReading>> sources;
        private final PriorityQueue<Head> heads = new PriorityQueue<>(
                Comparator.comparing((Head head) -> head.phased().reading().time())
                        .thenComparingInt(Head::source));

        private record Head(PhaseReading phased, int source) {}

        Merge(List<Iterator<PhaseReading>> sources) {
            this.sources = sources;
            for (int source = 0; source < sources.size(); source++) {
                advance(source);
            }
        }

        @Override
        public boolean hasNext() {
            return !heads.isEmpty();
        }

        @Override
        public PhaseReading next() {
            Head head = heads.remove();
            advance(head.source());
            return head.phased();
        }

        private void advance(int source) {
            if (sources.get(source).hasNext()) {
                heads.add(new Head(sources.get(source).next(), source));
            }
        }
    }
}
