"""Produces a reading and prints the estimate that comes back, both through Confluent's own Avro client."""
import sys
from datetime import datetime, timezone

from confluent_kafka import avro

bootstrap, registry, prefix = sys.argv[1:]
config = {"bootstrap.servers": bootstrap, "schema.registry.url": registry}

producer = avro.AvroProducer(config, default_value_schema=avro.load("../schemas/src/main/avro/ReadingRecord.avsc"))
time = datetime(2025, 6, 2, tzinfo=timezone.utc)
producer.produce(topic=prefix + ".readings", value=dict(time=time, feeder="f1", bus="5", quantity="p_mw", value=-80.0))
producer.flush()

# AvroConsumer would decode the key as Avro too, and ours is a plain string.
consumer = avro.Consumer({"bootstrap.servers": bootstrap, "group.id": prefix, "auto.offset.reset": "earliest"})
consumer.subscribe([prefix + ".estimates"])
decoder = avro.MessageSerializer(avro.CachedSchemaRegistryClient({"url": registry}))
estimate = decoder.decode_message(consumer.poll().value())
print(estimate["time"].isoformat(), estimate["feeder"], len(estimate["buses"]), estimate["measurements"][0]["value"])
consumer.close()
