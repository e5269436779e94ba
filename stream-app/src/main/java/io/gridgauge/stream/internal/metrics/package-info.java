/** The {@code gridgauge_*} meters, with Kafka's and the JVM's, in Prometheus's format. Uses core and Micrometer. */
package io.gridgauge.stream.internal.metrics;
