package io.gridgauge.formats.internal.scada;

/** Hears what is worth telling the user while a file is read. */
public interface ReadObserver {
    ReadObserver SILENT = new ReadObserver() {};

    /** Something was skipped or assumed. */
    default void notice(String message) {}

    /** So many of the file's bytes have been parsed. The count starts again if the file needs a second pass. */
    default void parsed(long bytes, long ofBytes) {}

    /** So many of the sorted readings have been handed on. */
    default void delivered(long readings, long ofReadings) {}
}
