package example;

import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.FeederEstimator;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Reading;
import io.gridgauge.schemas.EstimateRecord;
import io.gridgauge.schemas.GridgaugeSerdes;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Estimates in process with the core jar, then subscribes with the schemas jar to the broker that it is given. */
public final class LibraryUser {
    private LibraryUser() {}

    public static void main(String[] args) {
        estimate();
        subscribe(args[0]);
    }

    private static void estimate() {
        var estimator = new FeederEstimator(new Feeder("f1", NetworkFiles.read("case33bw"), Settings.DEFAULTS));
        List<Estimate> estimates = new ArrayList<>();
        Point point = Point.atBus("18", Quantity.VM_PU);
        estimator.accept(
                new Reading(Instant.parse("2025-06-02T00:00:00Z"), "f1", point, 0.95, 0.01, true), estimates::add);
        estimator.closeOpenSteps(estimates::add);
        System.out.println("core: bus 18 is at " + estimates.get(0).bus("18").vmPu());
    }

    private static void subscribe(String bootstrap) {
        Map<String, Object> config = Map.of(
                "bootstrap.servers", bootstrap,
                "group.id", "library-user",
                "auto.offset.reset", "earliest",
                "isolation.level", "read_committed");
        try (var consumer = new KafkaConsumer<>(
                config, new StringDeserializer(), GridgaugeSerdes.estimates().deserializer())) {
            consumer.subscribe(List.of("gridgauge.estimates"));
            EstimateRecord first =
                    consumer.poll(Duration.ofMinutes(1)).iterator().next().value();
            System.out.println(
                    "schemas: " + first.getFeeder() + " has " + first.getBuses().size() + " buses");
        }
    }
}
