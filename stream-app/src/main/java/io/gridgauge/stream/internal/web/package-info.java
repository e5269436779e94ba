/**
 * The read-only HTTP side of the service: {@code /metrics}, {@code /health/*}, the API and the live page, whose scripts
 * are this package's resources. {@code FleetFollower} reads the topics into a {@code Fleet}, and the routes answer from
 * that. Uses core, the Kafka clients and the metrics' figures.
 */
package io.gridgauge.stream.internal.web;
