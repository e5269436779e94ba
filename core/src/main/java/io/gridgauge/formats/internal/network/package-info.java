/** What the network readers share: bounded text and JSON, and physical units. Uses the grid model. */
package io.gridgauge.formats.internal.network;
