package io.gridgauge.formats;

import io.gridgauge.formats.internal.feeder.FeederReader;
import io.gridgauge.formats.internal.feeder.FeederWriter;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;

/** gridgauge's own network format, which docs/networks.md describes. It can hold any {@link Network} exactly. */
public final class FeederFile {
    private FeederFile() {}

    /**
     * Reads a feeder file's text.
     *
     * @param origin where the text came from, for messages
     * @throws InputException naming the origin, the line and the fault
     */
    public static Network parse(String text, String origin) {
        try {
            return FeederReader.read(text);
        } catch (InputException e) {
            throw e.at(origin);
        }
    }

    /** The text that {@link #parse} turns into an equal network: in version 1 if that can hold it, else in version 2. */
    public static String write(Network network) {
        return FeederWriter.write(network);
    }
}
