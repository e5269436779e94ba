/**
 * Checks each reading against the network and the point map, and turns it into a sample, per unit.
 */
package io.gridgauge.readings.internal.samples;
