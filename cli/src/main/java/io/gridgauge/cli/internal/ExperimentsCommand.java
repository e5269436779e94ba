package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "experiments", description = "Not built yet.")
final class ExperimentsCommand {}
