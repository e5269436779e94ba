package io.gridgauge.readings.internal;

import io.gridgauge.formats.FeederFile;
import io.gridgauge.formats.PointMapFile;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.PhaseReading;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.readings.ReadingListener;
import io.gridgauge.readings.Rejection;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;
import java.util.stream.Stream;

/** Drives a timeline with steps of a minute, a grace of ten seconds and a window of eight, and records all it does. */
final class TimelineRig implements ReadingListener {
    /** a ──l── b ──s── c ──t── d, with a disconnector at the a end of the line. */
    static final Network NETWORK = FeederFile.parse("""
            gridgauge-feeder 1
            network rig base_mva=10
            bus a kv=20
            bus b kv=20
            bus c kv=20
            bus d
            line l a b r_pu=0.01 x_pu=0.02
            switch s b c
            transformer t c d x_pu=0.1 tap=0 tap_min=-5 tap_max=5 tap_step_percent=1
            disconnector x l from
            source a
            load b p_mw=2
            """, "rig");

    static final Instant START = Instant.parse("2025-06-02T00:00:00Z");
    static final long FIRST_STEP = START.getEpochSecond() / 60;
    static final int WINDOW = 8;
    static final Cadence MINUTES = Cadence.of(Duration.ofMinutes(1), Duration.ofSeconds(10), WINDOW);
    static final Point LOAD = Point.atBus("b", Quantity.P_MW);
    static final int LOAD_CHANNEL = Channel.of(Channel.Kind.P, 1);

    final List<Slice> closed = new ArrayList<>();
    final List<Reading> used = new ArrayList<>();
    final List<Reading> duplicates = new ArrayList<>();
    final List<Rejection.Reason> rejections = new ArrayList<>();
    final List<String> details = new ArrayList<>();
    final List<Note> notes = new ArrayList<>();
    private final Supplier<Timeline> newTimeline;
    Timeline timeline;
    Window window = new Window(1);

    TimelineRig(PointMap.Entry... points) {
        this(MINUTES, points);
    }

    TimelineRig(Cadence cadence, PointMap.Entry... points) {
        this(NETWORK, PointMap.of(List.of(points)), cadence, Retention.WINDOW);
    }

    TimelineRig(Network network, PointMap points, Cadence cadence, Retention retention) {
        newTimeline = () -> new Timeline(network, points, cadence, retention);
        timeline = newTimeline.get();
    }

    /** A rig with the point map of these CSV lines. */
    static TimelineRig mapped(String... lines) {
        return new TimelineRig(NETWORK, map(lines), MINUTES, Retention.WINDOW);
    }

    static PointMap map(String... lines) {
        try {
            Path file = Files.writeString(Files.createTempFile("points", ".csv"), String.join("\n", lines));
            try {
                return PointMapFile.read(file);
            } finally {
                Files.delete(file);
            }
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    static Reading tag(long second, String tag, double value) {
        return at(second, new Point.Tag(tag), value);
    }

    TimelineRig offer(Phase phase, Reading reading) {
        timeline.offer(new PhaseReading(reading, phase), this);
        drain();
        return this;
    }

    /** Offers readings that reach the broker in this second. */
    TimelineRig arriving(long second, List<Reading> readings) {
        for (Reading reading : readings) {
            timeline.offer(PhaseReading.of(reading), START.plusSeconds(second).toEpochMilli(), this);
            drain();
        }
        return this;
    }

    /** Goes on from a checkpoint. */
    TimelineRig restart() {
        Checkpoint checkpoint = new Checkpoint();
        timeline.save(checkpoint);
        timeline = newTimeline.get();
        timeline.restore(checkpoint);
        return this;
    }

    Slice last() {
        return closed.get(closed.size() - 1);
    }

    static double sigma(Slice slice, int channel) {
        return slice.sigma(slice.find(channel));
    }

    static Reading at(long second, Point point, double value) {
        return Reading.of(START.plusSeconds(second), "f", point, value);
    }

    /** The voltages of all four buses. */
    static List<Reading> scan(long second) {
        return Stream.of("a", "b", "c", "d")
                .map(bus -> at(second, Point.atBus(bus, Quantity.VM_PU), 1))
                .toList();
    }

    TimelineRig offer(Reading... readings) {
        return offer(List.of(readings));
    }

    TimelineRig offer(List<Reading> readings) {
        for (Reading reading : readings) {
            timeline.offer(reading, this);
            drain();
        }
        return this;
    }

    /** A scan at the start of each of these minutes. */
    TimelineRig scans(long... minutes) {
        for (long minute : minutes) {
            offer(scan(60 * minute));
        }
        return this;
    }

    TimelineRig idle() {
        timeline.offerIdle(this);
        drain();
        return this;
    }

    List<Long> closedMinutes() {
        return closed.stream().map(slice -> slice.step() - FIRST_STEP).toList();
    }

    /** The value of a channel in a slice; NaN if it has none. */
    static double value(Slice slice, int channel) {
        return slice.find(channel) < 0 ? Double.NaN : slice.value(slice.find(channel));
    }

    @Override
    public void onUsed(Reading reading) {
        used.add(reading);
    }

    @Override
    public void onDuplicate(Reading reading) {
        duplicates.add(reading);
    }

    @Override
    public void onRejected(Reading reading, Rejection rejection) {
        rejections.add(rejection.reason());
        details.add(rejection.detail());
    }

    private void drain() {
        while (timeline.hasDueStep()) {
            window = timeline.closeDueStep();
            notes.addAll(window.notes());
            if (!timeline.isRepeated()) {
                closed.add(window.newest());
            }
        }
    }
}
