package io.gridgauge.stream.internal.service;

import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.Cluster;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.TopicSurvey;
import io.gridgauge.stream.internal.metrics.ServiceMetrics;
import io.gridgauge.stream.internal.progress.ProgressWatcher;
import io.gridgauge.stream.internal.solving.EventLog;
import io.gridgauge.stream.internal.solving.OutputEncoder;
import io.gridgauge.stream.internal.solving.RegistryRetry;
import io.gridgauge.stream.internal.solving.SolverPool;
import io.gridgauge.stream.internal.store.StoreMemory;
import io.gridgauge.stream.internal.topology.BacklogMonitor;
import io.gridgauge.stream.internal.topology.EstimatorTopology;
import io.gridgauge.stream.internal.topology.InputDecoder;
import io.gridgauge.stream.internal.topology.SchemaLookup;
import io.gridgauge.stream.internal.topology.SharedServices;
import io.gridgauge.stream.internal.web.Fleet;
import io.gridgauge.stream.internal.web.FleetFollower;
import io.gridgauge.stream.internal.web.WebServer;
import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BooleanSupplier;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.utils.Utils;
import org.apache.kafka.streams.CloseOptions;
import org.apache.kafka.streams.CloseOptions.GroupMembershipOperation;
import org.apache.kafka.streams.KafkaStreams;
import org.apache.kafka.streams.StreamsConfig;
import org.apache.kafka.streams.Topology;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** One instance of the estimator, with its metrics, probes and live page. Instances share the feeders through Kafka. */
public final class EstimatorService implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(EstimatorService.class);

    /** Within the 30 s that Kubernetes allows by default. */
    private static final Duration SHUTDOWN_TIME = Duration.ofSeconds(20);

    private static final Duration READY_CHECK_INTERVAL = Duration.ofMillis(100);

    private final Deque<AutoCloseable> parts;
    private final Fleet fleet = new Fleet();
    private final Supervisor supervisor = new Supervisor();
    private final HealthMonitor health;
    private final WebServer web;

    private EstimatorService(KafkaSettings settings, ServiceConfig config, Deque<AutoCloseable> parts)
            throws IOException {
        this.parts = parts;
        StateDirectory stateDir = own(parts, StateDirectory.open(config.stateDir()));
        // A wrong setting is reported without waiting for a broker.
        StreamsSettings.of(settings, config, stateDir.path(), Map.of());
        Cluster.check(settings);
        Admin admin = Admin.create(settings.kafka());
        parts.push(() -> admin.close(Duration.ZERO));
        TopicSurvey survey = new TopicSurvey(admin);
        TopicLayout layout = TopicLayout.prepare(settings, survey);
        Map<String, Object> defaults = StreamsSettings.defaultsFor(layout);
        defaults.putAll(own(parts, new StoreMemory(config.storeMemoryBytes())).properties());
        StreamsConfig streamsConfig = StreamsSettings.of(settings, config, stateDir.path(), defaults);
        RecordLimits limits = RecordLimits.of(layout, streamsConfig, config.json());
        TopicChecks.requireSafe(layout, limits.internalLimit());
        List<String> warnings = TopicChecks.warnings(layout);
        if (StreamsSettings.isAssignedByBrokers(settings) && config.standbys() > 0) {
            LOG.warn("With group.protocol=streams, standbys are set by the group's streams.num.standby.replicas");
        }
        warnings.forEach(warning -> LOG.warn("{}", warning));

        ServiceMetrics metrics = own(parts, new ServiceMetrics(config.perBusMetrics()));
        ProgressWatcher progress = own(parts, watcher(settings));
        RegistryRetry registry = new RegistryRetry();
        SchemaLookup schemas = own(parts, new SchemaLookup(settings.wire()));
        EventLog events = new EventLog(LoggerFactory.getLogger(EventLog.class), System::currentTimeMillis);
        OutputEncoder outputs = new OutputEncoder(settings.wire(), registry, metrics.feeders(), events, limits);
        SharedServices services = new SharedServices(
                config.limits(),
                new InputDecoder(settings.wire(), schemas, registry, outputs),
                outputs,
                progress,
                () -> new EstimatesTopicSearch(settings, registry),
                own(parts, new SolverPool(config.solvers())),
                metrics.feeders(),
                new BacklogMonitor(metrics.registry()));
        int partitions = layout.partitions(config.partitions());
        if (partitions == 1
                || layout.topic(settings.topics().readings())
                        .filter(topic -> topic.partitions() != partitions)
                        .isPresent()) {
            LOG.info(
                    "The internal topics have {} partition(s), so at most as many stream threads can estimate",
                    partitions);
        }
        Topology topology =
                EstimatorTopology.build(layout.applicationId(), services, partitions, layout.hasBrokerTimestamps());

        KafkaStreams streams = new KafkaStreams(topology, streamsConfig);
        // Leaving the group hands the feeders over at once, not after the session has timed out.
        parts.push(() -> streams.close(CloseOptions.timeout(SHUTDOWN_TIME)
                .withGroupMembershipOperation(GroupMembershipOperation.LEAVE_GROUP)));
        parts.push(registry);
        stateDir.discardStaleCopies(layout, Instant.now());
        streams.setUncaughtExceptionHandler(supervisor);
        streams.setStateListener(supervisor);
        metrics.bind(streams);

        TransactionProbe transactions = new TransactionProbe(admin, layout.applicationId());
        HealthMonitor monitor = new HealthMonitor(
                new HealthMonitor.Sources(
                        streams::state, supervisor, progress, transactions, registry, schemas, services.backlog()),
                config.stall(),
                warnings);
        health = monitor;
        BooleanSupplier ready = () -> monitor.look().ready().up();
        metrics.bindReadiness(ready);
        web = WebServer.start(
                config.address(),
                metrics::scrape,
                () -> monitor.look().live(),
                () -> monitor.look().ready(),
                fleet);
        // Last to close, so that the probes answer throughout a shutdown.
        parts.addLast(web);
        parts.push(FleetFollower.start(settings, fleet));
        streams.start();
        progress.start();

        StateStamper stamper = new StateStamper(stateDir, streams, survey, layout.applicationId());
        Housekeeping housekeeping = own(parts, new Housekeeping());
        housekeeping.repeat("log the readiness", monitor::logReadiness);
        housekeeping.repeat("log rejections", events::summarise);
        housekeeping.repeat("get the output schemas' ids", outputs::prefetchSchemaIds);
        housekeeping.repeat("try a transaction", onlyIf(() -> !ready.getAsBoolean(), transactions::probe));
        housekeeping.repeat("date the local state", onlyIf(ready, stamper::stampIfDue));
    }

    /**
     * Creates any missing topics and joins the other instances. It is not {@linkplain #awaitReady ready} yet.
     *
     * @throws InputException if a setting is wrong
     * @throws IOException if the port cannot be bound
     */
    public static EstimatorService start(KafkaSettings settings) throws IOException {
        ServiceConfig config = ServiceConfig.of(settings);
        ServiceConfig.unknownKeys(settings)
                .forEach(key -> LOG.warn("The setting {} is unknown, and has no effect", key));
        Deque<AutoCloseable> parts = new ArrayDeque<>();
        try {
            return new EstimatorService(settings, config, parts);
        } catch (IOException | RuntimeException e) {
            closeAll(parts);
            throw e;
        }
    }

    /** The port of the page, the metrics and the probes. */
    public int port() {
        return web.port();
    }

    /** What the live page shows. */
    public Fleet fleet() {
        return fleet;
    }

    /** Whether the instance became ready within the time. False at once if it has stopped. */
    public boolean awaitReady(Duration timeout) throws InterruptedException {
        long startNanos = System.nanoTime();
        while (!health.look().ready().up()) {
            if (supervisor.awaitStop(READY_CHECK_INTERVAL) || System.nanoTime() - startNanos > timeout.toNanos()) {
                return false;
            }
        }
        return true;
    }

    /** Waits until the instance has stopped, and gives the cause unless it was closed. */
    public Optional<Throwable> awaitStop() throws InterruptedException {
        supervisor.awaitStop(Duration.ofMillis(Long.MAX_VALUE));
        return supervisor.failure();
    }

    /** Commits what is done and leaves the group. Open steps stay open, for the next instance to go on with. */
    @Override
    public synchronized void close() {
        closeAll(parts);
    }

    private static ProgressWatcher watcher(KafkaSettings settings) {
        String group = settings.applicationId();
        List<String> inputs =
                List.of(settings.topics().readings(), settings.topics().feeders());
        return new ProgressWatcher(settings.kafka(), group, inputs, EstimatorTopology.routedTopic(group));
    }

    private static Runnable onlyIf(BooleanSupplier condition, Runnable task) {
        return () -> {
            if (condition.getAsBoolean()) {
                task.run();
            }
        };
    }

    private static <T extends AutoCloseable> T own(Deque<AutoCloseable> parts, T part) {
        parts.push(part);
        return part;
    }

    private static void closeAll(Deque<AutoCloseable> parts) {
        while (!parts.isEmpty()) {
            Utils.closeQuietly(parts.pop(), "a part of the estimator");
        }
    }
}
