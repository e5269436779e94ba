package io.gridgauge.simulator.internal.errors;

import io.gridgauge.estimation.Finding;

/**
 * An error that the simulator made, in the terms of the {@link Finding} that would name it.
 *
 * @param step the step from which it holds, counted from 0
 * @param filed what the estimator is told, in the unit of the kind; NaN where the kind has none
 * @param actual what is true
 */
public record PlantedError(long step, Finding.Kind kind, String element, double filed, double actual, String detail) {}
