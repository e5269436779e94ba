/**
 * What {@code check} makes of an export without estimating: each series is summed up as it is read, the summaries are
 * held against the network and the point map, and then reported or turned into a draft of a map.
 */
package io.gridgauge.cli.internal.check;
