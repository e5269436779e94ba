package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "run", description = "Not built yet.")
final class RunCommand {}
