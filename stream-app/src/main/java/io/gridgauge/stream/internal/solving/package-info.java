/**
 * Runs the feeders' estimators, away from the stream threads.
 *
 * <p>A solve inside {@code process()} would hold up every feeder of its thread, and one that outlasted the transaction
 * timeout would be retried for ever. So a stream thread only hands out journal entries and publishes what comes back.
 * Uses core, {@code store}, {@code wire} and {@code metrics}.
 */
package io.gridgauge.stream.internal.solving;
