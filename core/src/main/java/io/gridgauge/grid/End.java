package io.gridgauge.grid;

/** One of the two ends of a branch. */
public enum End {
    FROM,
    TO
}
