package io.gridgauge.formats;

import io.gridgauge.estimation.BranchEstimate;
import io.gridgauge.estimation.BusEstimate;
import io.gridgauge.estimation.Estimate;
import io.gridgauge.estimation.SolverReport;
import io.gridgauge.estimation.Suspect;
import io.gridgauge.estimation.Violation;
import io.gridgauge.estimation.Warning;
import io.gridgauge.formats.internal.CsvLines;
import java.util.Objects;
import java.util.function.Supplier;
import java.util.stream.Collectors;

/** The parts of an estimate as CSV tables. Numbers have ten significant digits, and an unknown one is left empty. */
public enum EstimateTable {
    /** A row for each bus. */
    BUSES("bus,vm_pu,va_deg,p_mw,q_mvar,vm_sigma_pu,va_sigma_deg,p_sigma_mw,q_sigma_mvar,basis"),
    /** A row for each line, transformer and switch. */
    BRANCHES("branch,from_bus,to_bus,closed,p_from_mw,q_from_mvar,p_to_mw,q_to_mvar,i_from_a,i_to_a,"
            + "loading_percent,loss_mw,loss_mvar"),
    /** A row for each limit that may be exceeded. */
    VIOLATIONS("kind,element,value,limit,probability"),
    /** A row for each distrusted reading. */
    SUSPECTS("bus,branch,quantity,value,expected,normalised_residual,cause"),
    /** One row, with the solver's report. */
    STEPS("status,start,oracle_calls,atoms,gap,gap_kind,alpha,ac_iterations,chi_square,degrees_of_freedom,"
            + "data_available,loss_mw,unobservable_buses,warnings");

    private final String columns;

    EstimateTable(String columns) {
        this.columns = columns;
    }

    /** The header line, with its line feed. */
    public String header() {
        return "time,feeder," + columns + "\n";
    }

    /** The estimate's rows, each with its line feed. */
    public String rows(Estimate estimate) {
        CsvLines lines = new CsvLines();
        String time = estimate.time().toString();
        Supplier<CsvLines> row = () -> lines.text(time).text(estimate.feeder());
        switch (this) {
            case BUSES -> estimate.buses().forEach(bus -> write(row.get(), bus));
            case BRANCHES -> estimate.branches().forEach(branch -> write(row.get(), branch));
            case VIOLATIONS -> estimate.violations().forEach(violation -> write(row.get(), violation));
            case SUSPECTS ->
                estimate.suspects().forEach(suspect -> write(row.get(), suspect).endLine());
            case STEPS -> write(row.get(), estimate);
        }
        return lines.take();
    }

    private static void write(CsvLines row, BusEstimate bus) {
        writeValues(row.text(bus.id()), bus);
    }

    /** The cells after a bus's id, to the end of the line. */
    static void writeValues(CsvLines row, BusEstimate bus) {
        row.number(bus.vmPu()).number(bus.vaDeg());
        row.number(bus.pMw()).number(bus.qMvar());
        row.number(bus.vmSigmaPu()).number(bus.vaSigmaDeg());
        row.number(bus.pSigmaMw()).number(bus.qSigmaMvar());
        row.label(bus.basis()).endLine();
    }

    private static void write(CsvLines row, BranchEstimate branch) {
        row.text(branch.id()).text(branch.fromBus()).text(branch.toBus());
        row.number(branch.closed() ? 1 : 0);
        row.number(branch.pFromMw()).number(branch.qFromMvar());
        row.number(branch.pToMw()).number(branch.qToMvar());
        row.number(branch.iFromA()).number(branch.iToA()).number(branch.loadingPercent());
        row.number(branch.lossMw()).number(branch.lossMvar()).endLine();
    }

    private static void write(CsvLines row, Violation violation) {
        row.label(violation.kind()).text(violation.element());
        row.number(violation.value()).number(violation.limit());
        row.number(violation.probability()).endLine();
    }

    static CsvLines write(CsvLines row, Suspect suspect) {
        row.text(Objects.toString(suspect.point().bus(), ""));
        row.text(Objects.toString(suspect.point().branch(), ""));
        row.label(suspect.point().quantity()).number(suspect.value()).number(suspect.expected());
        return row.number(suspect.normalisedResidual()).label(suspect.cause());
    }

    private static void write(CsvLines row, Estimate estimate) {
        SolverReport solver = estimate.solver();
        String gapKind = solver.certified() ? "certified" : "estimated";
        row.label(solver.status()).text(solver.warm() ? "warm" : "cold");
        row.number(solver.oracleCalls()).number(solver.atoms());
        row.number(solver.gap()).text(Double.isNaN(solver.gap()) ? "" : gapKind);
        row.number(solver.alpha()).number(solver.acIterations());
        row.number(solver.chiSquare()).number(solver.degreesOfFreedom());
        row.number(estimate.dataAvailable()).number(estimate.lossMw());
        row.text(String.join(" ", estimate.unobservableBuses()));
        row.text(estimate.warnings().stream().map(Warning::message).collect(Collectors.joining(" | ")));
        row.endLine();
    }
}
