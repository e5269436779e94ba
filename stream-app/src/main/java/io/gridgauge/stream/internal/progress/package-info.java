/**
 * How far the application has got through its input, judged from the broker's offsets. Tells an idle feeder from one
 * whose readings are still queued, and an idle application from a stuck one. Uses Kafka's clients only.
 */
package io.gridgauge.stream.internal.progress;
