package io.gridgauge.formats;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class MatpowerFileTest {
    private static final String CASE = Samples.text("ohms.m");

    @Test
    void theStatementsAfterTheMatricesConvertTheUnits() {
        Network network = read(CASE);

        assertThat(network.baseMva()).isEqualTo(10);
        assertThat(network.branches().get(1).section().series()).isEqualTo(new Complex(0.05, 0.1));
        assertThat(network.appliances())
                .containsExactly(
                        Appliance.Load.of("20", 2, -0.5),
                        new Appliance.Shunt("30", 0, -0.5),
                        Appliance.Source.of("10", 1.02),
                        new Appliance.RegulatingGenerator("30", 1, 1.01, Complex.ZERO));
    }

    @Test
    void anOpenBranchKeepsItsRowNumberAndThoseAfterIt() {
        assertThat(read(CASE).branches()).extracting(Branch::id).containsExactly("1", "2", "3");
        assertThat(read(CASE).branches()).extracting(Branch::closed).containsExactly(false, true, true);
    }

    @Test
    void equalVoltageLimitsAreNoOperatingRange() {
        assertThat(read(CASE).buses()).extracting(Bus::maxVmPu).containsExactly(1.1, 1.05, 1.05);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            value = {
                "x = -2^2; | -4",
                "x = 2^-1 + 2^3^2; | 64.5",
                "x = 8 / 2 / 2 - 1 - .5; | 0.5",
                "m = [1 -2]; x = m(1, end); | -2",
                "m = [1 - 2]; x = m(1, end); | -1",
                "m = [1-2, (3 -4)]; x = m(1, 2); | -1",
                "m = [1 2; 3 4] .* [5 6; 7 8]; x = m(2, 1); | 21",
                "m = 6./[1 2 3]; m(1, 2:3) = 9; x = m(1, 1) + m(1, 3); | 15",
                "x = sqrt(abs(-16)) * cos(pi); | -4",
                "define_constants; x = mpc.gen(2, VG); | 1.01",
                "x = 1;~%{~x = 2;~%}~ | 1",
                "x = 1 + ... more~ 2; | 3"
            })
    void arithmeticFollowsMatlab(String statements, double expected) {
        Network network = read(CASE + statements.replace('~', '\n') + " mpc.bus(2, PD) = x;");

        assertThat(((Appliance.Load) network.appliances().get(0)).pMw()).isEqualTo(expected);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "mpc = scale_load(2, mpc); | 'scale_load' is neither a variable nor a supported function",
                "if fixed | starts with 'if' is not understood",
                "for k = 1:3 | starts with 'for' is not understood",
                "tidy(mpc); | starts with 'tidy' is not understood",
                "for k = 1:3, mpc.bus(k, PD) = 0; end | starts with 'for' is not understood",
                "if big, scale = 2; end; mpc.baseMVA = scale; | starts with 'if' is not understood",
                "if big mpc.baseMVA = 2; end | needs a comma",
                "if big, return; end | starts with 'if' is not understood",
                "x = ones(3, 1); mpc.bus(:, PD) = x; | 'ones' is neither a variable nor a supported function",
                "mpc.dcline = ones(1, 17); | 'ones' is neither a variable nor a supported function",
                "mpc.bus3p = [1 3 12.47]; | 'mpc.bus3p' is not supported",
                "mpc = 3; | only its fields can be assigned",
                "mpc.bus = mpc.bus'; | expected the end of the statement",
                "mpc.bus(:, PD) = mpc.bus * mpc.bus; | matrix algebra is not supported",
                "mpc.bus(:, PD) = [1 2]; | expected a 3x1 matrix",
                "mpc.bus(4, PD) = 1; | the index 4.0 is not a whole number from 1 to 3",
                "mpc.branch(1, :) = []; | expected a 1x13 matrix",
                "mpc.dcline = [10 20 1]; | 'mpc.dcline' is not supported",
                "mpc.gen = [1 2; 3]; | this row has 1 numbers",
                "mpc.gen = [40 0 0 0 0 1 1 1]; | gen row 1: there is no bus 40",
                "mpc.gen = [10 0 0]; | it has 3 columns and needs 8",
                "mpc.version = '1'; | only version 2",
                "mpc.bus = 1:1e12; | at most 8000000 numbers"
            })
    void whatIsNotUnderstoodIsRefusedByItsLine(String statement, String cause) {
        assertThatThrownBy(() -> read(CASE + statement))
                .isInstanceOf(InputException.class)
                .hasMessageStartingWith("line " + (CASE.lines().count() + 1))
                .hasMessageContaining(cause);
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "mpc.gencost = ones(2, 1) * [2 0 0 3; 0 1 0 0]';",
                "mpc.gencost(1, :) = [2 0 0 3 0 1 0];",
                "mpc.bus_name{1} = 'head';",
                "n = size(mpc.gen, 1); for k = 1:n, if k == 1, mpc.gencost(k, 5) = rand; else, c(k) = 1; end, end",
                "disp(mpc); fprintf('%d buses', 3);",
                "kept = mpc.baseMVA; mpc.baseMVA = guess(); mpc.baseMVA = kept;"
            })
    void whatTheNetworkDoesNotDependOnBlocksNothing(String statements) {
        assertThat(read(CASE + statements)).isEqualTo(read(CASE));
    }

    @Test
    void aTableThatMatpowerDoesNotKnowIsNamed() {
        List<String> notices = new ArrayList<>();

        NetworkFiles.parse(CASE + "mpc.storage = [20 1 2];", Path.of("case.m"), false, notices::add);

        assertThat(notices).singleElement().asString().contains("'mpc.storage' is not used");
    }

    private static Network read(String text) {
        return NetworkFiles.parse(text, "case");
    }
}
