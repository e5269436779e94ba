/** Tells bad readings from real changes, within a step and over many. May use {@code fit} and what that uses. */
package io.gridgauge.estimation.internal.baddata;
