package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "tail", description = "Not built yet.")
final class TailCommand {}
