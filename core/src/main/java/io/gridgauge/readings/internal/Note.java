package io.gridgauge.readings.internal;

/** Something amiss in the readings that a step took in, which its estimate is to warn of. */
public record Note(Kind kind, String message) {

    public enum Kind {
        /** Readings seem to be of another unit or quantity than they are said to be. */
        WRONG_UNIT,
        /** Readings contradict each other, or show what the network model cannot. */
        MISMATCH
    }
}
