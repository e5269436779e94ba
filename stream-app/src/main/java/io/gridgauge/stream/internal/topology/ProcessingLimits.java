package io.gridgauge.stream.internal.topology;

import java.time.Duration;

/**
 * How long the topology waits, and how much it keeps. The times are wall-clock times that run only while the
 * application keeps up with its input.
 *
 * @param idle the silence after which a feeder's open steps close
 * @param reorder how long a reading that was not keyed by its feeder waits for earlier ones on other partitions
 * @param hold how long a reading waits for its feeder to be registered
 * @param holdReadings the most readings that wait: for one registered feeder, and for a task's unregistered ones
 * @param backlogBytes the most input that waits in a task's store: for the solvers, for the schema registry, and for
 *     each feeder that cannot run
 * @param snapshotSteps the steps between a feeder's snapshots, and so the most that a restore solves again
 */
public record ProcessingLimits(
        Duration idle, Duration reorder, Duration hold, int holdReadings, long backlogBytes, int snapshotSteps) {}
