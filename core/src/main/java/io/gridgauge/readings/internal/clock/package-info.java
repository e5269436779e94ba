/**
 * A feeder's event time, and the samples that wait for it to close their steps. May use {@code samples}.
 */
package io.gridgauge.readings.internal.clock;
