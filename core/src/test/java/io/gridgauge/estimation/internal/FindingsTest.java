package io.gridgauge.estimation.internal;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import io.gridgauge.estimation.Feeder;
import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.Finding.Kind;
import io.gridgauge.estimation.Finding.State;
import io.gridgauge.estimation.Settings;
import io.gridgauge.formats.FeederFile;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class FindingsTest {
    private final Findings findings = new Findings(new Feeder("f", FeederFile.parse("""
            gridgauge-feeder 1
            network one base_mva=10
            bus a kv=20
            source a
            """, "one"), Settings.DEFAULTS));

    @ParameterizedTest
    @EnumSource(names = {"WIRING", "OUTAGE", "SHUNT"})
    void aFindingThatNamesAnotherPlaceOrStateIsUpdated(Kind kind) {
        for (String words : List.of("one", "one", "another")) {
            findings.replace(kind, List.of(findings.of(kind, "x", Double.NaN, Double.NaN, Double.NaN, words)));
        }

        assertThat(findings.takeNews())
                .extracting(Finding::state, Finding::detail)
                .containsExactly(tuple(State.RAISED, "one"), tuple(State.UPDATED, "another"));
        assertThat(findings.standing()).extracting(Finding::detail).containsExactly("another");
    }

    @Test
    void aFigureThatOnlyDriftsIsNoNews() {
        for (double factor : new double[] {1.5, 1.51, 2}) {
            findings.replace(
                    Kind.IMPEDANCE, List.of(findings.of(Kind.IMPEDANCE, "x", 1, factor, 0.001, "%.2f times", factor)));
        }

        assertThat(findings.takeNews()).extracting(Finding::estimated).containsExactly(1.5, 2.0);
    }
}
