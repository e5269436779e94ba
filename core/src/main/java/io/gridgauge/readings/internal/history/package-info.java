/**
 * The closed steps, with one value for each meter, and the late readings that revise them. May use {@code samples} and
 * {@code combining}.
 */
package io.gridgauge.readings.internal.history;
