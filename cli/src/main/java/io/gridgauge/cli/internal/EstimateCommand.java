package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "estimate", description = "Not built yet.")
final class EstimateCommand {}
