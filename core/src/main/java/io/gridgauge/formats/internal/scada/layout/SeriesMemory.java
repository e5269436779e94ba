package io.gridgauge.formats.internal.scada.layout;

import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Something remembered of each series in a file. It starts afresh when full, so that no file can fill the heap. */
public final class SeriesMemory<T> {
    private static final long MAX_BYTES = 32 << 20;
    private static final int BYTES_PER_SERIES = 300;

    private final Map<Object, T> bySeries = new HashMap<>();
    private long bytes;

    public @Nullable T get(Object series) {
        return bySeries.get(series);
    }

    public void put(Object series, T value) {
        if (bytes > MAX_BYTES) {
            bySeries.clear();
            bytes = 0;
        }
        if (bySeries.put(series, value) == null) {
            bytes += BYTES_PER_SERIES + 2L * series.toString().length();
        }
    }
}
