/**
 * The computational experiments of While, Aswani, Chen and Caballero: {@link
 * io.gridgauge.simulator.internal.experiments.Experiments} runs them and {@link
 * io.gridgauge.simulator.internal.experiments.Report} writes their tables and charts.
 *
 * <p>Uses the simulator and core.
 */
package io.gridgauge.simulator.internal.experiments;
