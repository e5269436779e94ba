package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "mqtt", description = "Not built yet.")
final class MqttCommand {}
