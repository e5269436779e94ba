/**
 * What travels on the topics: their names, and core's values to and from Avro and JSON. May use the schemas module and
 * core. Opens no connection to Kafka.
 */
package io.gridgauge.stream.internal.wire;
