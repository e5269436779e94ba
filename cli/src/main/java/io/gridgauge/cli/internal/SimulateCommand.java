package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "simulate", description = "Not built yet.")
final class SimulateCommand {}
