package io.gridgauge.cli.internal;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.internal.scada.PointMapParser;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.readings.PointMap;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that say how a feeder is estimated, shared so that a file and a stream get the same settings. */
final class FeederOptions {
    @Option(names = "--step", paramLabel = "D", description = "Length of a step, from 1s to 1h (default: 15m).")
    private Duration step = Settings.DEFAULTS.step();

    @Option(names = "--window", paramLabel = "T", description = "Steps in the window (default: ${DEFAULT-VALUE}).")
    private int window = Settings.DEFAULTS.window();

    @Option(
            names = "--grace",
            paramLabel = "D",
            description = "How long a step waits for readings after its end (default: step/15, at least 2s).")
    private @Nullable Duration grace;

    @Option(
            names = "--method",
            paramLabel = "M",
            description = "calibrated (default), static, dynamic, bcg, bcg-wls or wls.")
    private Method method = Settings.DEFAULTS.method();

    @Option(
            names = "--alpha",
            paramLabel = "X",
            description = "Weight of the readings against the physics, 0 to 1, in static and at first in dynamic.")
    private @Nullable Double alpha;

    @Option(
            names = "--lambda",
            paramLabel = "X",
            description = "Radius of the gauge ball in the paper's methods (default: from the readings; see tune).")
    private @Nullable Double lambda;

    @Option(names = "--no-tensor", description = "Run calibrated without tensor completion, to see what that adds.")
    private boolean noTensor;

    @Option(names = "--points", paramLabel = "FILE", description = "Point map (CSV) that resolves SCADA tags.")
    private @Nullable Path points;

    Settings settings() {
        Settings settings =
                Settings.ofStep(step).withWindow(window).withMethod(method).withTensorStage(!noTensor);
        if (grace != null) {
            settings = settings.withGrace(grace);
        }
        if (alpha != null) {
            settings = settings.withAlpha(alpha);
        }
        return lambda == null ? settings : settings.withLambda(lambda);
    }

    Optional<Path> pointMapFile() {
        return Optional.ofNullable(points);
    }

    PointMap pointMap() {
        return pointMap(Dialect.DETECT);
    }

    PointMap pointMap(Dialect dialect) {
        return points == null ? PointMap.EMPTY : PointMapParser.read(points, dialect);
    }
}
