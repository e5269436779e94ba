package io.gridgauge.simulator.internal.experiments;

import static io.gridgauge.simulator.internal.experiments.Contender.BCG;
import static io.gridgauge.simulator.internal.experiments.Contender.BCG_WLS;
import static io.gridgauge.simulator.internal.experiments.Contender.CALIBRATED;
import static io.gridgauge.simulator.internal.experiments.Contender.DYNAMIC;
import static io.gridgauge.simulator.internal.experiments.Contender.STATIC;
import static io.gridgauge.simulator.internal.experiments.Contender.STATIC_HIGH;
import static io.gridgauge.simulator.internal.experiments.Contender.STATIC_LOW;
import static io.gridgauge.simulator.internal.experiments.Contender.WLS;
import static io.gridgauge.simulator.internal.experiments.Contender.WLS_UNWEIGHTED;

import io.gridgauge.estimation.Method;
import io.gridgauge.simulator.internal.experiments.Chart.Line;
import io.gridgauge.simulator.internal.experiments.Chart.Panel;
import io.gridgauge.simulator.internal.experiments.Chart.Point;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;

/** The experiments' tables and charts. */
public final class Report {
    private record Measure(String file, String title, ToDoubleFunction<TrueTensor.Errors> value) {}

    private static final List<Measure> MEASURES = List.of(
            new Measure(
                    "voltage-mape",
                    "Voltage magnitude, mean absolute error (%)",
                    TrueTensor.Errors::voltageMapePercent),
            new Measure("angle-mae", "Voltage angle, mean absolute error (degrees)", TrueTensor.Errors::angleMaeDeg),
            new Measure("tensor-nmse", "Whole tensor, normalised mean squared error", TrueTensor.Errors::tensorNmse));

    private static final List<Contender> METHODS =
            List.of(BCG, BCG_WLS, STATIC, DYNAMIC, CALIBRATED, WLS, WLS_UNWEIGHTED);
    private static final List<Contender> PENALTIES = List.of(STATIC_LOW, STATIC, STATIC_HIGH, DYNAMIC);

    private final List<StudyResults> networks;

    public Report(List<StudyResults> networks) {
        this.networks = networks;
    }

    /** The solve times, as CSV. */
    public String solveTimes() {
        return ResultTables.solveTimes(networks);
    }

    /** Writes into an existing folder, replacing the files of an earlier run. */
    public void write(Path folder) throws IOException {
        Files.writeString(folder.resolve("errors.csv"), ResultTables.errors(networks));
        Files.writeString(folder.resolve("solve-times.csv"), solveTimes());
        Files.writeString(folder.resolve("lambda.csv"), ResultTables.radii(networks));
        Files.writeString(folder.resolve("error-bound.csv"), ResultTables.bounds(networks));
        Files.writeString(folder.resolve("alpha-path.csv"), ResultTables.alphaPaths(networks));
        Files.writeString(folder.resolve("alpha-path.svg"), alphaChart().toSvg());
        for (Measure measure : MEASURES) {
            Files.writeString(
                    folder.resolve(measure.file + ".svg"),
                    errorChart(measure, METHODS).toSvg());
            Files.writeString(
                    folder.resolve(measure.file + "-by-alpha.svg"),
                    errorChart(measure, PENALTIES).toSvg());
        }
    }

    private Chart errorChart(Measure measure, List<Contender> contenders) {
        List<Panel> panels = networks.stream()
                .map(findings -> new Panel(
                        findings.network,
                        contenders.stream()
                                .map(c -> errorLine(findings, c, measure))
                                .toList()))
                .toList();
        return new Chart(measure.title, "Available data (%)", true, panels);
    }

    /** WLS needs nearly all the data, so as in the paper its result with all of it is drawn right across. */
    private static Line errorLine(StudyResults findings, Contender contender, Measure measure) {
        boolean reference = contender.method == Method.WLS;
        List<Point> points = findings.of(contender).stream()
                .map(trial -> new Point(
                        trial.fadPercent(),
                        measure.value.applyAsDouble((reference ? findings.of(contender, 100) : trial).errors())))
                .toList();
        return reference
                ? new Line(contender.title + ", all data", contender.colour, Chart.Stroke.DASHED, points)
                : new Line(contender.title, contender.colour, Chart.Stroke.MARKED, points);
    }

    private Chart alphaChart() {
        List<Panel> panels = networks.stream().map(Report::alphaPanel).toList();
        return new Chart("Dynamic α with " + Protocol.PATH_FAD_PERCENT + "% of the data", "LPsep steps", false, panels);
    }

    private static Panel alphaPanel(StudyResults findings) {
        List<Double> alphas = findings.of(DYNAMIC, Protocol.PATH_FAD_PERCENT).alphas();
        List<Point> path = IntStream.rangeClosed(0, alphas.size())
                .mapToObj(step -> new Point(step, step == 0 ? DYNAMIC.alpha() : alphas.get(step - 1)))
                .toList();
        return new Panel(
                findings.network,
                List.of(
                        level(0.5, alphas.size()),
                        level(0.6, alphas.size()),
                        new Line("α, the weight of the readings", DYNAMIC.colour, Chart.Stroke.PLAIN, path)));
    }

    private static Line level(double alpha, int steps) {
        return new Line(
                "The paper's range",
                WLS_UNWEIGHTED.colour,
                Chart.Stroke.DASHED,
                List.of(new Point(0, alpha), new Point(steps, alpha)));
    }
}
