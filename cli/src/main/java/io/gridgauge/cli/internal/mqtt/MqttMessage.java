package io.gridgauge.cli.internal.mqtt;

/** A message as either version of MQTT delivers it. The broker keeps it until {@code acknowledge} has been run. */
@SuppressWarnings("ArrayRecordComponent") // Carried, never compared.
record MqttMessage(String topic, byte[] payload, boolean retained, Runnable acknowledge) {}
