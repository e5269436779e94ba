package io.gridgauge.stream.internal.service;

import io.gridgauge.stream.internal.progress.ProgressWatcher;
import io.gridgauge.stream.internal.solving.RegistryRetry;
import io.gridgauge.stream.internal.topology.BacklogMonitor;
import io.gridgauge.stream.internal.topology.SchemaLookup;
import io.gridgauge.stream.internal.web.Health;
import java.time.Duration;
import java.util.List;
import java.util.Optional;
import java.util.function.Supplier;
import org.apache.kafka.streams.KafkaStreams.State;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Gathers an instance's health from its parts, and says in the log why it is not ready. Thread-safe. */
final class HealthMonitor {
    /** The parts that know something of it. */
    record Sources(
            Supplier<State> state,
            Supervisor supervisor,
            ProgressWatcher progress,
            TransactionProbe transactions,
            RegistryRetry registry,
            SchemaLookup schemas,
            BacklogMonitor backlog) {}

    private static final Logger LOG = LoggerFactory.getLogger(HealthMonitor.class);

    /** Three times as long as one of the application's transactions may take. */
    private static final Duration LONGEST_HITCH = Duration.ofSeconds(30);

    /** An ordinary start or rebalance is over by then. */
    private static final Duration FIRST_WARNING = Duration.ofSeconds(10);

    private static final Duration WARNING_INTERVAL = Duration.ofMinutes(1);

    private final Sources sources;
    private final Duration stall;
    private final Duration hitch;
    private final List<String> warnings;
    private long warnAtNanos = System.nanoTime() + FIRST_WARNING.toNanos();
    private boolean warned;

    /** @param stall how long the instance may stand still before it counts as dead */
    HealthMonitor(Sources sources, Duration stall, List<String> warnings) {
        this.sources = sources;
        this.stall = stall;
        this.hitch = stall.compareTo(LONGEST_HITCH) < 0 ? stall : LONGEST_HITCH;
        this.warnings = warnings;
    }

    InstanceHealth look() {
        BacklogMonitor backlog = sources.backlog();
        return new InstanceHealth(
                sources.state().get(),
                awaited(),
                sources.supervisor()
                        .failingFor(Duration.ZERO)
                        .or(() -> sources.progress()
                                .stalled(hitch)
                                .map(partition ->
                                        "records are waiting in " + partition + " and none is being committed")),
                sources.supervisor().failingFor(stall).isPresent()
                        || sources.progress().stalled(stall).isPresent(),
                backlog.restoringFeeders(),
                backlog.slowFeeders(),
                backlog.faultedFeeders(),
                warnings);
    }

    /** Call it every second or so. */
    synchronized void logReadiness() {
        Health ready = look().ready();
        long now = System.nanoTime();
        if (ready.up()) {
            if (warned) {
                LOG.info("Ready");
            }
            warned = false;
            warnAtNanos = now + FIRST_WARNING.toNanos();
        } else if (now - warnAtNanos >= 0) {
            LOG.warn("Not ready: {}", ready.detail());
            warned = true;
            warnAtNanos = now + WARNING_INTERVAL.toNanos();
        }
    }

    private Optional<String> awaited() {
        long deferred = sources.backlog().deferredInputs();
        return sources.transactions()
                .failure()
                .or(sources.progress()::failure)
                .map(failure -> "Kafka: " + failure)
                .or(() -> sources.registry()
                        .outage()
                        .or(() -> sources.schemas()
                                .failure()
                                .filter(failure -> deferred > 0)
                                .map(failure -> failure + "; " + deferred + " records are kept until it answers"))
                        .map(failure -> "the schema registry: " + failure))
                .or(() -> sources.progress()
                        .blocked(hitch)
                        .map(partition -> "a producer's open transaction, which holds back " + partition));
    }
}
