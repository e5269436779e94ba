/**
 * Plain Kafka clients of gridgauge's topics, and the connection settings that every client shares. May use {@code wire}
 * and core, and knows nothing of the topology.
 */
package io.gridgauge.stream.internal.client;
