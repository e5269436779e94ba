/**
 * The measurements behind {@code gridgauge bench} and {@code gridgauge soak}. Times are CPU times, and what matters is
 * their ratios within one run.
 *
 * <p>May use every other module.
 */
package io.gridgauge.cli.internal.bench;
