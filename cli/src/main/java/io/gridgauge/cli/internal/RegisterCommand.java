package io.gridgauge.cli.internal;

import picocli.CommandLine.Command;

@Command(name = "register", description = "Not built yet.")
final class RegisterCommand {}
