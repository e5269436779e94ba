/**
 * Simulated feeders: a seeded, lazy sequence of steps, each with its true state and the readings that sensors would
 * give, and the pacing that plays such a sequence, or a recording, against the wall clock.
 *
 * <p>Uses {@code core} and nothing of Kafka.
 */
package io.gridgauge.simulator.internal;
