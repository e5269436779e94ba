package io.gridgauge.formats.internal.scada;

import io.gridgauge.grid.Phase;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.channels.Channels;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.time.Instant;
import java.util.Iterator;
import java.util.List;
import java.util.Objects;
import java.util.stream.Stream;

/** Sorted readings in a temporary file, which is gone once it is closed or the process ends. */
final class SortedRun implements Closeable {
    private static final int BUFFER_BYTES = 1 << 16;
    private static final List<Quantity> QUANTITIES = List.of(Quantity.values());
    private static final List<Phase> PHASES = List.of(Phase.values());
    private static final int TAGGED = -1;

    private final FileChannel file;
    private long count;

    SortedRun(Iterator<PhaseReading> sorted) throws IOException {
        file = FileChannel.open(
                Files.createTempFile("gridgauge-sort", null),
                StandardOpenOption.READ,
                StandardOpenOption.WRITE,
                StandardOpenOption.DELETE_ON_CLOSE);
        try {
            DataOutputStream out =
                    new DataOutputStream(new BufferedOutputStream(Channels.newOutputStream(file), BUFFER_BYTES));
            for (; sorted.hasNext(); count++) {
                write(sorted.next(), out);
            }
            out.flush();
        } catch (IOException e) {
            file.close();
            throw e;
        }
    }

    Iterator<PhaseReading> readings() throws IOException {
        DataInputStream in =
                new DataInputStream(new BufferedInputStream(Channels.newInputStream(file.position(0)), BUFFER_BYTES));
        return Stream.generate(() -> read(in)).limit(count).iterator();
    }

    @Override
    public void close() throws IOException {
        file.close();
    }

    private static void write(PhaseReading phased, DataOutputStream out) throws IOException {
        Reading reading = phased.reading();
        out.writeLong(reading.time().toEpochMilli());
        out.writeUTF(reading.feeder());
        if (reading.point() instanceof Point.Located at) {
            out.writeByte(QUANTITIES.indexOf(at.quantity()));
            out.writeUTF(Objects.toString(at.bus(), ""));
            out.writeUTF(Objects.toString(at.branch(), ""));
        } else {
            out.writeByte(TAGGED);
            out.writeUTF(((Point.Tag) reading.point()).name());
        }
        out.writeDouble(reading.value());
        out.writeDouble(reading.sigma());
        out.writeBoolean(reading.good());
        out.writeByte(PHASES.indexOf(phased.phase()));
    }

    private static PhaseReading read(DataInputStream in) {
        try {
            Instant time = Instant.ofEpochMilli(in.readLong());
            String feeder = in.readUTF();
            int quantity = in.readByte();
            Point point = quantity == TAGGED
                    ? new Point.Tag(in.readUTF())
                    : Point.located(in.readUTF(), in.readUTF(), QUANTITIES.get(quantity));
            Reading reading = new Reading(time, feeder, point, in.readDouble(), in.readDouble(), in.readBoolean());
            return new PhaseReading(reading, PHASES.get(in.readByte()));
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }
}
