package io.gridgauge.cli.internal.service;

import static io.gridgauge.cli.internal.service.TestTopics.PATIENCE;
import static io.gridgauge.cli.internal.service.TestTopics.direct;
import static io.gridgauge.cli.internal.service.TestTopics.feeder;
import static io.gridgauge.cli.internal.service.TestTopics.get;
import static io.gridgauge.cli.internal.service.TestTopics.metric;
import static io.gridgauge.cli.internal.service.TestTopics.scans;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.parallel.ExecutionMode.CONCURRENT;

import io.gridgauge.cli.internal.CommandRun;
import io.gridgauge.cli.internal.broker.SharedBroker;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.readings.Reading;
import io.gridgauge.simulator.internal.Scenario;
import io.gridgauge.simulator.internal.faults.Faults;
import io.gridgauge.stream.internal.client.Feeders;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.client.ReadingPublisher;
import io.gridgauge.stream.internal.progress.ProgressWatcher;
import io.gridgauge.stream.internal.service.EstimatesTopicSearch;
import io.gridgauge.stream.internal.service.EstimatorService;
import io.gridgauge.stream.internal.solving.LastStepLookup;
import io.gridgauge.stream.internal.solving.RegistryRetry;
import io.gridgauge.stream.internal.store.PublishedStep;
import io.gridgauge.stream.internal.wire.RejectedInput;
import io.gridgauge.stream.internal.wire.Wire;
import java.lang.management.ManagementFactory;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import javax.management.MBeanServer;
import javax.management.ObjectName;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewPartitions;
import org.apache.kafka.clients.admin.OffsetSpec;
import org.apache.kafka.clients.producer.Producer;
import org.apache.kafka.clients.producer.ProducerRecord;
import org.apache.kafka.common.TopicPartition;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.parallel.Execution;

/** The service in this JVM, on a real broker. */
@SuppressWarnings("FutureReturnValueIgnored") // A lost record fails the comparison of estimates.
class EstimatorServiceTest {
    private final TestTopics kafka = new TestTopics(SharedBroker.bootstrap());
    private final KafkaSettings settings = kafka.settings;

    @AfterEach
    void unsubscribe() {
        kafka.close();
    }

    @Test
    @Execution(CONCURRENT)
    void aBacklogGivesExactlyWhatEstimateGivesHoweverItWasPartitioned() throws Exception {
        Feeder keyed = feeder("keyed", "case33bw");
        Feeder scattered = feeder("scattered", "case9");
        List<List<Reading>> keyedScans = scans(keyed, 120);
        List<List<Reading>> scatteredScans = scans(scattered, 120);
        kafka.publish(keyedScans);
        try (Producer<byte[], byte[]> producer = kafka.producer(Map.of())) {
            List<Reading> readings =
                    scatteredScans.stream().flatMap(List::stream).toList();
            for (int i = 0; i < readings.size(); i++) {
                producer.send(new ProducerRecord<>(
                        settings.topics().readings(), i / 50 % 4, null, Wire.original(readings.get(i))));
            }
        }
        Feeders.register(settings, List.of(keyed, scattered));

        try (EstimatorService service = EstimatorService.start(settings.with("gridgauge.threads", "2"))) {
            kafka.awaitEstimates(240);
            assertThat(service.awaitReady(PATIENCE)).isTrue();
        }
        assertThat(kafka.estimates(keyed)).isEqualTo(direct(keyed, keyedScans));
        assertThat(kafka.estimates(scattered)).isEqualTo(direct(scattered, scatteredScans));
        assertThat(kafka.rejections()).isEmpty();
        assertRetentionCountsFromNow();
    }

    @Test
    @Execution(CONCURRENT)
    void theStoreOfEveryPartitionIsUnderTheOneLimitOnMemory() throws Exception {
        MBeanServer beans = ManagementFactory.getPlatformMBeanServer();
        ObjectName stores = new ObjectName("kafka.streams:type=stream-state-metrics,thread-id=memory-*,*");
        KafkaSettings limited = settings.with("client.id", "memory").with("gridgauge.store.memory.mb", "24");

        try (EstimatorService service = EstimatorService.start(limited)) {
            assertThat(service.awaitReady(PATIENCE)).isTrue();

            List<String> capacities = new ArrayList<>();
            for (ObjectName store : beans.queryNames(stores, null)) {
                capacities.add(beans.getAttribute(store, "block-cache-capacity").toString());
            }
            assertThat(capacities).hasSize(4).containsOnly("25165824");
        }
    }

    @Test
    @Execution(CONCURRENT)
    void underTheSimulatorsFaultsEveryReadingIsUsedOrADuplicateOrRejected() throws Exception {
        Feeder faulty = feeder("faulty", "case33bw");
        List<List<Reading>> scans = scans(Scenario.of(faulty.network()).withFaults(Faults.ALL), faulty, 150);
        List<List<Reading>> tooOld = List.of(scans.get(0).stream()
                .map(reading -> reading.withTime(reading.time().minus(Duration.ofDays(4))))
                .toList());
        List<List<Reading>> strays = scans(feeder("stray", "case9"), 2);
        int sent = count(scans) + count(tooOld) + count(strays) + 1;
        Feeders.register(settings, List.of(faulty));

        try (EstimatorService service = EstimatorService.start(settings.with("gridgauge.hold", "2s"));
                ReadingPublisher publisher = new ReadingPublisher(settings)) {
            List.of(scans, tooOld, strays).forEach(kafka::publish);
            publisher.publishRaw(null, "not a reading".getBytes(UTF_8));
            publisher.flush();
            int port = service.port();
            kafka.await(
                    "every reading's fate",
                    () -> fates(port, "used") + fates(port, "duplicate") + fates(port, "rejected") >= sent);
            kafka.await("the last step", () -> kafka.seen.size() >= 150);
            kafka.await("the rejections", () -> kafka.rejections().size() >= fates(port, "rejected"));

            List<RejectedInput> rejections = kafka.rejections();
            assertThat(fates(port, "used") + fates(port, "duplicate") + rejections.size())
                    .isEqualTo(sent);
            assertThat(fates(port, "duplicate")).isPositive();
            assertThat(rejections)
                    .extracting(RejectedInput::reason)
                    .contains("too_old", "unknown_feeder", "unreadable");
        }
    }

    @Test
    @Execution(CONCURRENT)
    void anAbortedTransactionInTheInputNeitherCountsNorKeepsFeedersFromGoingIdle() throws Exception {
        Feeder feeder = feeder("f", "case9");
        List<List<Reading>> scans = scans(feeder, 4);
        Feeders.register(settings, List.of(feeder));
        kafka.publish(scans.subList(0, 3));
        try (Producer<byte[], byte[]> producer =
                kafka.producer(Map.of("transactional.id", settings.topics().prefix()))) {
            producer.initTransactions();
            producer.beginTransaction();
            for (int partition = 0; partition < 4; partition++) {
                producer.send(new ProducerRecord<>(
                        settings.topics().readings(),
                        partition,
                        null,
                        settings.wire().encodeReadings(scans.get(3))));
            }
            producer.flush();
            producer.abortTransaction();
        }

        try (EstimatorService service = EstimatorService.start(settings)) {
            kafka.awaitEstimates(3);
            assertThat(get(service.port(), "/health/live").statusCode()).isEqualTo(200);
        }
        assertThat(kafka.seen).isEqualTo(direct(feeder, scans.subList(0, 3)));
    }

    @Test
    @Execution(CONCURRENT)
    void aStandbyTakesOverWithTheSameNumbersAfterTheReadingsTopicHasGrown() throws Exception {
        Feeder feeder = feeder("f", "case9");
        List<List<Reading>> scans = scans(feeder, 80);
        KafkaSettings withStandby = settings.with("gridgauge.standbys", "1").with("heartbeat.interval.ms", "300");
        Feeders.register(settings, List.of(feeder));
        kafka.publish(scans.subList(0, 50));
        EstimatorService second;
        try (EstimatorService first = EstimatorService.start(withStandby);
                Admin admin = Admin.create(settings.kafka())) {
            kafka.awaitEstimates(50);
            admin.createPartitions(Map.of(settings.topics().readings(), NewPartitions.increaseTo(7)))
                    .all()
                    .get();
            second = EstimatorService.start(withStandby);
            assertThat(second.awaitReady(PATIENCE) && first.awaitReady(PATIENCE))
                    .isTrue();
        }
        try (second) {
            kafka.publish(scans.subList(50, 80));
            kafka.awaitEstimates(80);
        }
        assertThat(kafka.seen).isEqualTo(direct(feeder, scans));
    }

    @Test
    @Execution(CONCURRENT)
    void aProducersOpenTransactionIsNotTakenForSilenceAndShowsInTheProbe() throws Exception {
        Feeder feeder = feeder("f", "case9");
        List<List<Reading>> scans = scans(feeder, 3);
        List<Reading> last = scans.get(2);
        Feeders.register(settings, List.of(feeder));
        kafka.publish(List.of(scans.get(0), scans.get(1), last.subList(0, last.size() / 2)));
        try (Producer<byte[], byte[]> producer = kafka.producer(
                Map.of("transactional.id", settings.topics().prefix(), "transaction.timeout.ms", 600_000))) {
            producer.initTransactions();
            producer.beginTransaction();
            byte[] rest = settings.wire().encodeReadings(last.subList(last.size() / 2, last.size()));
            producer.send(new ProducerRecord<>(settings.topics().readings(), "f".getBytes(UTF_8), rest));
            producer.flush();

            try (EstimatorService service = EstimatorService.start(settings.with("gridgauge.stall", "5s"))) {
                kafka.awaitEstimates(1);
                kafka.await(
                        "the probe, or a step closed too soon",
                        () -> kafka.seen.size() == 3
                                || get(service.port(), "/health/ready").body().contains("open transaction"));
                producer.commitTransaction();
                kafka.awaitEstimates(3);
                assertThat(service.awaitReady(PATIENCE)).isTrue();
            }
        }
        assertThat(kafka.seen).isEqualTo(direct(feeder, scans));
    }

    @Test
    @Execution(CONCURRENT)
    void theStreamsGroupProtocolGivesTheSameSteps() throws Exception {
        Feeder feeder = feeder("f", "case9");
        Feeders.register(settings, List.of(feeder));
        kafka.publish(scans(feeder, 5));

        try (EstimatorService service = EstimatorService.start(settings.with("group.protocol", "streams"))) {
            kafka.awaitEstimates(5);
            assertThat(service.awaitReady(PATIENCE)).isTrue();
        }
        assertThat(kafka.seen).isEqualTo(direct(feeder, scans(feeder, 5)));
    }

    @Test
    @Execution(CONCURRENT)
    void aFeedersLastCommittedStepIsFoundOnTheEstimatesTopicInWhicheverPartition() {
        Feeder quiet = feeder("quiet", "case9");
        Feeder busy = feeder("busy", "case9");
        List<Estimate> few = direct(quiet, scans(quiet, 3));
        List<Estimate> many = direct(busy, scans(busy, 3));
        try (Producer<byte[], byte[]> producer =
                kafka.producer(Map.of("transactional.id", settings.topics().prefix()))) {
            Consumer<Estimate> send = estimate -> producer.send(new ProducerRecord<>(
                    settings.topics().estimates(),
                    0,
                    estimate.feeder().getBytes(UTF_8),
                    settings.wire().encodeEstimate(estimate)));
            producer.initTransactions();
            producer.beginTransaction();
            few.subList(0, 2).forEach(send);
            Collections.nCopies(200, many.get(0)).forEach(send);
            send.accept(many.get(2));
            producer.commitTransaction();
            producer.beginTransaction();
            send.accept(few.get(2));
            producer.flush();
            producer.abortTransaction();
        }

        LastStepLookup search = new EstimatesTopicSearch(settings, new RegistryRetry());
        assertThat(search.lastOf("busy"))
                .contains(new PublishedStep(many.get(2).time().toEpochMilli(), true));
        assertThat(search.lastOf("quiet"))
                .contains(new PublishedStep(few.get(1).time().toEpochMilli(), true));
        assertThat(search.lastOf("new")).contains(PublishedStep.NONE);
    }

    @Test
    @Execution(CONCURRENT)
    void aPartitionIsStalledOnlyWhenARecordWaitsInIt() {
        TopicPartition idle = new TopicPartition(settings.topics().readings(), 0);
        TopicPartition waiting = new TopicPartition(settings.topics().readings(), 1);
        try (Producer<byte[], byte[]> producer = kafka.producer(Map.of());
                ProgressWatcher watcher = new ProgressWatcher(
                        settings.kafka(),
                        "nobody",
                        List.of(idle.topic()),
                        settings.topics().rejected())) {
            producer.send(new ProducerRecord<>(waiting.topic(), waiting.partition(), null, new byte[1]));
            producer.flush();
            watcher.reading(idle);
            watcher.start();
            kafka.await("a look at the broker", () -> watcher.failure().isEmpty());
            assertThat(watcher.stalled(Duration.ZERO)).isEmpty();

            watcher.reading(waiting);
            kafka.await(
                    "the stall", () -> watcher.stalled(Duration.ofSeconds(3)).isPresent());
            assertThat(watcher.stalled(Duration.ZERO)).contains(waiting);
            assertThat(watcher.caughtUp(0, 0, 0)).isFalse();
        }
    }

    @Test
    void aWrongFlagStopsRunWithExitCode2() {
        CommandRun run = CommandRun.of("run", "--bootstrap", settings.bootstrap(), "--idle", "soon");
        assertThat(run.exitCode()).isEqualTo(2);
        assertThat(run.err()).contains("gridgauge.idle", "'soon'");
    }

    /** The readings are dated 2025, and a record stamped so would be deleted within minutes. */
    private void assertRetentionCountsFromNow() throws Exception {
        String internal = settings.topics().prefix() + "-estimator-";
        try (Admin admin = Admin.create(settings.kafka())) {
            for (String topic : List.of(
                    settings.topics().estimates(), internal + "by-feeder-repartition", internal + "state-changelog")) {
                Map<TopicPartition, OffsetSpec> firstRecords = new HashMap<>();
                IntStream.range(0, 4)
                        .forEach(partition ->
                                firstRecords.put(new TopicPartition(topic, partition), OffsetSpec.forTimestamp(0)));
                assertThat(admin.listOffsets(firstRecords).all().get().values())
                        .as(topic)
                        .allMatch(first -> first.offset() < 0
                                || first.timestamp()
                                        > Instant.now()
                                                .minus(Duration.ofHours(1))
                                                .toEpochMilli());
            }
        }
    }

    private static double fates(int port, String fate) {
        return metric(port, "gridgauge_readings_" + fate + "_total");
    }

    private static int count(List<List<Reading>> scans) {
        return scans.stream().mapToInt(List::size).sum();
    }
}
