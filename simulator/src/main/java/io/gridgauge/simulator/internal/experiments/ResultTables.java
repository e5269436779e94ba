package io.gridgauge.simulator.internal.experiments;

import io.gridgauge.estimation.Method;
import io.gridgauge.estimation.internal.paper.LambdaSearch.Candidate;
import io.gridgauge.formats.internal.CsvLines;
import io.gridgauge.solver.ErrorBound;
import io.gridgauge.solver.internal.SolveResult;
import java.util.List;
import java.util.function.BiConsumer;

/** The findings as CSV. A cell is empty where its figure does not apply. */
final class ResultTables {
    /** The paper's shift. Against times of a second or less it makes the mean nearly arithmetic. */
    private static final double SHIFT_SECONDS = 10;

    private ResultTables() {}

    static String errors(List<StudyResults> networks) {
        String header = "method,fad_percent,vm_mape_percent,va_mae_deg,tensor_nmse,failed_steps,cpu_s,"
                + "oracle_calls,gap,certified,last_alpha,share_before_alpha_settles";
        return table(
                header,
                networks,
                (findings, csv) -> findings.trials.forEach(trial -> addErrors(csv.text(findings.network), trial)));
    }

    private static void addErrors(CsvLines csv, MethodRun trial) {
        TrueTensor.Errors errors = trial.errors();
        csv.text(trial.contender().label).number(trial.fadPercent());
        csv.number(errors.voltageMapePercent()).number(errors.angleMaeDeg()).number(errors.tensorNmse());
        csv.number(trial.failedSteps()).number(trial.cpuSeconds());
        SolveResult solve = trial.solve();
        if (solve == null) {
            csv.text("").text("").text("");
        } else {
            csv.number(solve.oracleCalls()).number(solve.gap()).text(String.valueOf(solve.certified()));
        }
        csv.number(trial.lastAlpha()).number(trial.shareBeforeSettling()).endLine();
    }

    /** WLS counts only with all the data, as in the paper; the others at every fraction. */
    static String solveTimes(List<StudyResults> networks) {
        return table("method,cpu_s_per_day", networks, (findings, csv) -> {
            for (Contender contender : Contender.values()) {
                List<MethodRun> trials =
                        contender.method == Method.WLS ? List.of(findings.of(contender, 100)) : findings.of(contender);
                double mean = shiftedGeometricMean(
                        trials.stream().map(MethodRun::cpuSeconds).toList());
                csv.text(findings.network)
                        .text(contender.label)
                        .number(Math.rint(1e4 * mean) / 1e4)
                        .endLine();
            }
        });
    }

    static double shiftedGeometricMean(List<Double> seconds) {
        return Math.exp(seconds.stream()
                        .mapToDouble(s -> Math.log(s + SHIFT_SECONDS))
                        .average()
                        .orElseThrow())
                - SHIFT_SECONDS;
    }

    static String radii(List<StudyResults> networks) {
        return table("factor,lambda,training_nmse", networks, (findings, csv) -> {
            for (Candidate radius : findings.radii) {
                csv.text(findings.network)
                        .number(radius.factor())
                        .number(radius.lambda())
                        .number(radius.error())
                        .endLine();
            }
        });
    }

    static String bounds(List<StudyResults> networks) {
        return table("fad_percent,kappa,noise,mismatch,bound,error", networks, (findings, csv) -> {
            for (BoundCheck check : findings.bounds) {
                ErrorBound bound = check.bound();
                csv.text(findings.network).number(check.fadPercent());
                csv.number(bound.kappa()).number(bound.noise()).number(bound.mismatch());
                (bound.informative() ? csv.number(bound.distance()) : csv.text("none"))
                        .number(check.error())
                        .endLine();
            }
        });
    }

    static String alphaPaths(List<StudyResults> networks) {
        return table("lpsep_step,alpha", networks, (findings, csv) -> {
            List<Double> alphas =
                    findings.of(Contender.DYNAMIC, Protocol.PATH_FAD_PERCENT).alphas();
            for (int step = 0; step < alphas.size(); step++) {
                csv.text(findings.network)
                        .number(step + 1)
                        .number(alphas.get(step))
                        .endLine();
            }
        });
    }

    private static String table(String columns, List<StudyResults> networks, BiConsumer<StudyResults, CsvLines> rows) {
        CsvLines csv = new CsvLines();
        networks.forEach(findings -> rows.accept(findings, csv));
        return "network," + columns + "\n" + csv.take();
    }
}
