/**
 * The records on gridgauge's topics and their Kafka serdes: all that a subscriber or producer needs.
 *
 * <p>The record classes are generated from the Avro schemas, which this jar also holds under {@code /avro}. Start
 * with {@link io.gridgauge.schemas.GridgaugeSerdes}. This module uses nothing else of gridgauge.
 */
package io.gridgauge.schemas;
