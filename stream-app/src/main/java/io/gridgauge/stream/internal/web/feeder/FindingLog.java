package io.gridgauge.stream.internal.web.feeder;

import com.fasterxml.jackson.annotation.JsonUnwrapped;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Comparator;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** A feeder's open findings, and the last that were cleared. */
public final class FindingLog {
    private static final int MOST_CLEARED = 50;

    /**
     * A finding's newest record, with its place in the network where that is known.
     *
     * @param since the step in which it was raised
     */
    public record Entry(
            @JsonUnwrapped Finding finding,
            Instant since,
            @Nullable String bus,
            @Nullable String branch) {}

    /** The open findings gravest first, and the cleared ones newest first. */
    public record Report(List<Entry> open, List<Entry> cleared) {}

    private record Identity(Finding.Kind kind, String element, String phase) {}

    private final Map<Identity, Entry> open = new LinkedHashMap<>();
    private final Deque<Entry> cleared = new ArrayDeque<>();

    Entry add(Finding finding, Feeder feeder) {
        Identity identity = new Identity(finding.kind(), finding.element(), finding.phase());
        Entry before = open.remove(identity);
        Entry entry = locate(finding, before == null ? finding.time() : before.since, feeder);
        if (finding.state() != Finding.State.CLEARED) {
            open.put(identity, entry);
        } else {
            cleared.addFirst(entry);
            if (cleared.size() > MOST_CLEARED) {
                cleared.removeLast();
            }
        }
        return entry;
    }

    int openCount() {
        return open.size();
    }

    boolean hasOutage() {
        return open.keySet().stream().anyMatch(identity -> identity.kind == Finding.Kind.OUTAGE);
    }

    Report report() {
        return new Report(
                open.values().stream()
                        .sorted(Comparator.comparing((Entry entry) -> entry.finding.kind())
                                .thenComparing(Entry::since))
                        .toList(),
                List.copyOf(cleared));
    }

    /** Buses and branches may share an id, so the kind decides which is meant. */
    private static Entry locate(Finding finding, Instant since, Feeder feeder) {
        String element = finding.element();
        Network network = feeder.network();
        return switch (finding.kind()) {
            case OUTAGE, SWITCH, RATIO, IMPEDANCE -> new Entry(finding, since, null, branchOf(element, network));
            case SHUNT -> new Entry(finding, since, busOfCapacitor(element, network), null);
            case METER_OFFSET -> {
                Point.Located point =
                        feeder.points().find(element).map(PointMap.Entry::point).orElse(null);
                yield point == null
                        ? new Entry(finding, since, busOrNull(element, network), null)
                        : new Entry(finding, since, point.bus(), point.branch());
            }
            default -> new Entry(finding, since, busOrNull(element, network), null);
        };
    }

    private static @Nullable String busOrNull(String id, Network network) {
        return network.busIndex(id) < 0 ? null : id;
    }

    private static @Nullable String branchOf(String id, Network network) {
        int disconnector = network.disconnectorIndex(id);
        if (disconnector >= 0) {
            return network.disconnectors().get(disconnector).branch();
        }
        return network.branchIndex(id) < 0 ? null : id;
    }

    private static @Nullable String busOfCapacitor(String id, Network network) {
        return IntStream.range(0, network.appliances().size())
                .mapToObj(network::bank)
                .filter(Objects::nonNull)
                .filter(bank -> bank.id().equals(id))
                .map(ShuntBank::step)
                .map(step -> step.bus())
                .findFirst()
                .orElse(busOrNull(id, network));
    }
}
