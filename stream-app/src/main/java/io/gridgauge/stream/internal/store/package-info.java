/**
 * What the application keeps in Kafka for itself, and in which format.
 *
 * <p>A feeder is stored as an occasional snapshot and a journal of the inputs since. The estimator is deterministic, so
 * the two give back its state to the bit, and a step costs the changelog little more than its readings. Uses core's
 * readings and Kafka Streams' store interface.
 */
package io.gridgauge.stream.internal.store;
