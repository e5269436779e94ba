package io.gridgauge.formats;

import io.gridgauge.grid.Network;
import io.gridgauge.grid.PhasePowerFlow;
import io.gridgauge.grid.PhasePowerFlow.TerminalResult;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import java.nio.file.Path;
import java.util.function.Consumer;

/** Reads scripts for the tests, in which a semicolon stands for a line break. */
final class OpenDssScripts {
    /** A stiff 10 kV source at bus s. */
    static final String SOURCE = "New Circuit.test bus1=s basekv=10 r1=0 x1=1e-9 r0=0 x0=1e-9;";

    private OpenDssScripts() {}

    /** The network of some statements, which start on line 2, after the source. */
    static Network read(String statements) {
        return read(statements, notice -> {});
    }

    static Network read(String statements, Consumer<String> notices) {
        return NetworkFiles.parse((SOURCE + statements).replace(';', '\n'), Path.of("test.dss"), false, notices);
    }

    static PhaseLine line(Network network, String name) {
        return (PhaseLine) Equipment.of(network).branches().get(network.branchIndex("line." + name));
    }

    static PhaseTransformer transformer(Network network, String name) {
        return (PhaseTransformer) Equipment.of(network).branches().get(network.branchIndex("transformer." + name));
    }

    static TerminalResult solved(Network network, String bus, String phase) {
        return PhasePowerFlow.of(network).terminals().stream()
                .filter(each -> each.bus().id().equals(bus) && each.phase().equals(phase))
                .findFirst()
                .orElseThrow();
    }
}
