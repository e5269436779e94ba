/** Apache Kafka itself, run in process for trials, tests and benchmarks. Uses nothing else of gridgauge but its errors. */
package io.gridgauge.cli.internal.broker;
