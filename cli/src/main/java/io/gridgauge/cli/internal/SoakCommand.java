package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "soak", description = "Not built yet.")
final class SoakCommand {}
