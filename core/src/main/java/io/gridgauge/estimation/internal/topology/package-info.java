/**
 * Finds the discrete errors: switches, capacitors, outages, islands, missing loads and wrong phases. Each monitor fits a
 * few candidates and adopts a clear winner. May use {@code baddata}, {@code fit} and what those use.
 */
package io.gridgauge.estimation.internal.topology;
