package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "tune", description = "Not built yet.")
final class TuneCommand {}
