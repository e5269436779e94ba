package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "demo", description = "Not built yet.")
final class DemoCommand {}
