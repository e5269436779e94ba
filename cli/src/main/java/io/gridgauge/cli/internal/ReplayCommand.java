package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "replay", description = "Not built yet.")
final class ReplayCommand {}
