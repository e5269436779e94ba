import io.gridgauge.schemas.EstimateRecord;
import io.gridgauge.schemas.FeederRecord;
import io.gridgauge.schemas.GridgaugeSerdes;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.Serde;
import org.apache.kafka.common.serialization.StringDeserializer;

/** Somebody's subscriber, run on release 1's schemas jar. It decodes all that is on the broker's released topics. */
final class Subscriber {
    public static void main(String[] args) {
        read(args[0], "gridgauge.estimates", GridgaugeSerdes.estimates()).stream()
                .collect(Collectors.groupingBy(EstimateRecord::getFeeder, Collectors.counting()))
                .forEach((feeder, count) -> System.out.println("estimates of " + feeder + ": " + count));
        System.out.println("rejections: "
                + read(args[0], "gridgauge.rejected", GridgaugeSerdes.rejections()).stream()
                        .map(rejection -> rejection.getFeeder() + " " + rejection.getReason())
                        .toList());
        System.out.println("feeders: "
                + read(args[0], "gridgauge.feeders", GridgaugeSerdes.feeders()).stream()
                        .map(FeederRecord::getId)
                        .sorted()
                        .toList());
    }

    private static <T> List<T> read(String bootstrap, String topic, Serde<T> serde) {
        Map<String, Object> config = Map.of(
                "bootstrap.servers", bootstrap, "auto.offset.reset", "earliest", "isolation.level", "read_committed");
        try (var consumer = new KafkaConsumer<>(config, new StringDeserializer(), serde.deserializer())) {
            List<TopicPartition> partitions = consumer.partitionsFor(topic).stream()
                    .map(partition -> new TopicPartition(topic, partition.partition()))
                    .toList();
            consumer.assign(partitions);
            Map<TopicPartition, Long> ends = consumer.endOffsets(partitions);
            List<T> values = new ArrayList<>();
            while (partitions.stream().anyMatch(partition -> consumer.position(partition) < ends.get(partition))) {
                consumer.poll(Duration.ofMillis(100)).forEach(record -> values.add(record.value()));
            }
            return values;
        }
    }
}
