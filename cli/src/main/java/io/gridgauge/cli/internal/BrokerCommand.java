package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "broker", description = "Not built yet.")
final class BrokerCommand {}
