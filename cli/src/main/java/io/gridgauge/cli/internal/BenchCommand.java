package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "bench", description = "Not built yet.")
final class BenchCommand {}
