/**
 * The contract that every estimation method meets, and the assembly of its per-unit solution into a published
 * estimate. May use {@code solver}, {@code grid} and {@code readings}.
 */
package io.gridgauge.estimation.internal;
