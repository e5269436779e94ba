/** The bridge from an MQTT broker to the readings topic. May use the stream application's clients, and core. */
package io.gridgauge.cli.internal.mqtt;
