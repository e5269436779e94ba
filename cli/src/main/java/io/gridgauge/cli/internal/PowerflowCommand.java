package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "powerflow", description = "Not built yet.")
final class PowerflowCommand {}
