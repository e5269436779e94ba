/**
 * The read-only HTTP side of the service: {@code /metrics}, {@code /health/*} and the live page, whose scripts are this
 * package's resources. The routes under {@code /page/} serve that page alone and may change with it. Uses core, the
 * Kafka clients and the metrics' figures.
 */
package io.gridgauge.stream.internal.web;
