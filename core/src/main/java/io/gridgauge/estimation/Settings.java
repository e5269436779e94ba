package io.gridgauge.estimation;

import io.gridgauge.grid.InputException;
import java.time.Duration;
import java.util.OptionalDouble;

/**
 * How a feeder is estimated. Immutable, and validated on creation. Start from {@link #DEFAULTS} or {@link #ofStep}.
 *
 * @param step the length of a step: whole seconds, from one second to one hour. Steps are aligned to the epoch
 * @param window the steps in the rolling window, from 1 to {@link #MAX_WINDOW}
 * @param grace how far the feeder's clock must pass a step's end to close it; at most {@link #MAX_GRACE_STEPS} steps
 * @param alpha the weight of the readings in {@code static}, and at first in {@code dynamic}; the physics gets the rest
 * @param lambda the radius of the gauge ball in the paper's methods; when empty, it follows from the readings
 * @param tensorStage false makes {@code calibrated} skip tensor completion, to show what that adds
 */
public record Settings(
        Duration step,
        int window,
        Duration grace,
        Method method,
        OptionalDouble alpha,
        OptionalDouble lambda,
        boolean tensorStage) {

    public static final int MAX_WINDOW = 2016;
    public static final int MAX_GRACE_STEPS = 600;

    /** Steps of 15 minutes, a window of one day, a grace of one minute and the {@code calibrated} method. */
    public static final Settings DEFAULTS = ofStep(Duration.ofMinutes(15));

    public Settings {
        if (step.getSeconds() < 1 || step.getSeconds() > 3600 || step.getNano() != 0) {
            throw new InputException("the step must be a whole number of seconds from 1s to 1h");
        }
        if (window < 1 || window > MAX_WINDOW) {
            throw new InputException("the window must hold from 1 to " + MAX_WINDOW + " steps, not " + window);
        }
        if (grace.isNegative() || grace.compareTo(step.multipliedBy(MAX_GRACE_STEPS)) > 0) {
            throw new InputException("the grace period must be from 0 to " + MAX_GRACE_STEPS + " steps");
        }
        if (alpha.isPresent() && !(alpha.getAsDouble() >= 0 && alpha.getAsDouble() <= 1)) {
            throw new InputException("alpha must be from 0 to 1, not " + alpha.getAsDouble());
        }
        if (lambda.isPresent() && !(lambda.getAsDouble() > 0 && Double.isFinite(lambda.getAsDouble()))) {
            throw new InputException("lambda must be above 0, not " + lambda.getAsDouble());
        }
    }

    /** The defaults for this step. The grace is a fifteenth of the step, and at least two seconds. */
    public static Settings ofStep(Duration step) {
        Duration grace = Duration.ofSeconds(Math.max(2, step.toSeconds() / 15));
        return new Settings(step, 96, grace, Method.CALIBRATED, OptionalDouble.empty(), OptionalDouble.empty(), true);
    }

    public Settings withWindow(int steps) {
        return new Settings(step, steps, grace, method, alpha, lambda, tensorStage);
    }

    public Settings withGrace(Duration newGrace) {
        return new Settings(step, window, newGrace, method, alpha, lambda, tensorStage);
    }

    public Settings withMethod(Method newMethod) {
        return new Settings(step, window, grace, newMethod, alpha, lambda, tensorStage);
    }

    public Settings withAlpha(double newAlpha) {
        return new Settings(step, window, grace, method, OptionalDouble.of(newAlpha), lambda, tensorStage);
    }

    public Settings withLambda(double newLambda) {
        return new Settings(step, window, grace, method, alpha, OptionalDouble.of(newLambda), tensorStage);
    }

    public Settings withTensorStage(boolean enabled) {
        return new Settings(step, window, grace, method, alpha, lambda, enabled);
    }
}
