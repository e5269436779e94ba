package io.gridgauge.grid;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.formats.FeederFile;
import io.gridgauge.formats.NetworkFiles;
import org.assertj.core.data.Offset;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Small networks with answers worked out by hand. The base is 1 MVA, so MW are per unit. */
class PowerFlowTest {
    private static final Offset<Double> EXACT = within(1e-9);

    /** 2 MW through 0.02 p.u. of resistance: v (1 - v) = 0.04. */
    private static final double LOADED_VM = (1 + Math.sqrt(1 - 4 * 0.04)) / 2;

    @Test
    void voltageFallsTowardsALoadAndRisesTowardsAnExport() {
        PowerFlow loaded = solve("source a; line l a b r_pu=0.02; load b p_mw=2");
        PowerFlow exporting = solve("source a; line l a b r_pu=0.02; generator b p_mw=2");

        assertThat(vm(loaded, 1)).isCloseTo(LOADED_VM, EXACT);
        assertThat(loaded.buses().get(0).pMw()).isCloseTo(2 / LOADED_VM, EXACT);
        assertThat(vm(exporting, 1)).isCloseTo((1 + Math.sqrt(1 + 4 * 0.04)) / 2, EXACT);
    }

    @Test
    void aRegulatingGeneratorHoldsItsVoltageWithReactivePower() {
        PowerFlow flow = solve("source a; line l a b x_pu=0.1; generator b p_mw=5 vm_pu=1");

        assertThat(flow.buses().get(1).vaDeg()).isCloseTo(30, EXACT);
        assertThat(flow.buses().get(1).qMvar()).isCloseTo(10 * (1 - Math.sqrt(3) / 2), EXACT);
    }

    @Test
    void aTransformerAppliesItsRatiosItsTapAndItsShift() {
        PowerFlow flow = solve(
                "source a va_deg=-60; transformer t a b x_pu=0.05 to_kv=10.5 shift_deg=150 tap=2 tap_step_percent=2.5");

        assertThat(vm(flow, 1)).isCloseTo(1.05 / 1.05, EXACT);
        assertThat(flow.buses().get(1).vaDeg()).isCloseTo(150, EXACT);
    }

    @Test
    void aTransformerWithoutImpedanceStillChangesTheVoltage() {
        PowerFlow flow = solve("source a; transformer t a b x_pu=0 from_ratio=1.25; load b p_mw=1");

        assertThat(vm(flow, 1)).isCloseTo(0.8, within(1e-6));
    }

    @Test
    void aCapacitorScalesWithVoltageSquaredAndIsNoInjection() {
        PowerFlow flow = solve("source a; line l a b x_pu=0.1; shunt b q_mvar=-1");

        assertThat(vm(flow, 1)).isCloseTo(1 / 0.9, EXACT);
        assertThat(flow.buses().get(1).qMvar()).isZero();
        assertThat(flow.branches().get(0).to().qMvar()).isCloseTo(1 / 0.81, EXACT);
    }

    @Test
    void loadsOfConstantCurrentAndConstantImpedanceFollowTheVoltage() {
        String feeder = "source a; line l a b r_pu=0.02; load b p_mw=2 ";

        assertThat(vm(solve(feeder + "p_current_share=1"), 1)).isCloseTo(0.96, EXACT);
        assertThat(vm(solve(feeder + "p_impedance_share=1"), 1)).isCloseTo(0.5 / 0.52, EXACT);
    }

    @Test
    void aSourceBehindAnImpedanceSagsLikeALine() {
        PowerFlow flow = solve("source a r_pu=0.02; switch s a b; load b p_mw=2");

        assertThat(vm(flow, 0)).isCloseTo(LOADED_VM, EXACT);
        assertThat(flow.buses().get(0).pMw()).isCloseTo(2, EXACT);
    }

    @Test
    void aGeneratorBehindAnImpedanceActsAsIfItHadABusOfItsOwn() {
        String feeder = "source a; line l a b r_pu=0.02 x_pu=0.03; load b p_mw=2; ";
        PowerFlow folded = solve(feeder + "generator b p_mw=0.5 vm_pu=1.03 r_pu=0.01 x_pu=0.08");
        PowerFlow apart = solve(feeder + "line inner b c r_pu=0.01 x_pu=0.08; generator c p_mw=0.5 vm_pu=1.03");

        assertThat(vm(folded, 1)).isCloseTo(vm(apart, 1), EXACT);
        assertThat(folded.buses().get(1).qMvar())
                .isCloseTo(-apart.branches().get(1).from().qMvar(), EXACT);
    }

    @Test
    void aClosedSwitchGivesOneVoltageAndCarriesWhatLiesBeyondIt() {
        PowerFlow flow =
                solve("source a; line l a b r_pu=0.02; switch s c b rated_mva=3; load b p_mw=0.5; load c p_mw=1.5");

        assertThat(vm(flow, 1)).isEqualTo(vm(flow, 2)).isCloseTo(LOADED_VM, EXACT);
        assertThat(flow.branches().get(1).to().pMw()).isCloseTo(1.5, EXACT);
        assertThat(flow.branches().get(1).loadingPercent()).isCloseTo(50, EXACT);
    }

    @Test
    void switchesInALoopShareTheFlowAsEqualImpedancesWould() {
        PowerFlow flow = solve("source a; switch direct a b; switch s1 a c; switch s2 c b; load b p_mw=3");

        assertThat(flow.branches().get(0).from().pMw()).isCloseTo(2, EXACT);
        assertThat(flow.branches().get(2).from().pMw()).isCloseTo(1, EXACT);
    }

    @Test
    void aNegligibleBranchInALoopAtTheSourceJoinsItsEnds() {
        PowerFlow flow =
                solve("source a; line tiny a c x_pu=1e-9; line l1 a b r_pu=0.04; line l2 c b r_pu=0.04; load b p_mw=2");

        assertThat(vm(flow, 1)).isCloseTo(LOADED_VM, EXACT);
        assertThat(flow.branches().get(0).from().pMw()).isCloseTo(1 / LOADED_VM, EXACT);
    }

    @Test
    void aLineOpenAtItsFarEndStillDrawsItsCharging() {
        PowerFlow flow = solve("source a; line l a b x_pu=0.1 b_pu=0.2; disconnector d l to closed=no; load b p_mw=1");

        assertThat(flow.buses().get(0).qMvar()).isCloseTo(-0.1 - 0.1 / 0.99, EXACT);
        assertThat(flow.buses().get(1)).extracting("vmPu", "pMw").containsOnly(0.0);
        assertThat(flow.branches().get(0).closed()).isFalse();
    }

    @ParameterizedTest
    @ValueSource(strings = {"closed=no", "; disconnector d spur from closed=no"})
    void aSpurThatIsOpenAtItsNearEndIsDeadThoughItHasAGenerator(String opening) {
        PowerFlow flow = solve("source a; line l a b r_pu=0.02; load b p_mw=2; generator c p_mw=1 vm_pu=1;"
                + " line spur b c x_pu=0.1 b_pu=0.2 " + opening);

        assertThat(vm(flow, 1)).isCloseTo(LOADED_VM, EXACT);
        assertThat(vm(flow, 2)).isZero();
    }

    @Test
    void twoSourcesInOneIslandShareItsLoad() {
        PowerFlow flow = solve("source a; source c; line l1 a b r_pu=0.04; line l2 c b r_pu=0.04; load b p_mw=2");

        assertThat(vm(flow, 1)).isCloseTo(LOADED_VM, EXACT);
        assertThat(flow.buses().get(2).pMw()).isCloseTo(1 / LOADED_VM, EXACT);
    }

    @Test
    void anIslandOfOnlyASourceIsSolvedBesideAnother() {
        PowerFlow flow = solve("source c vm_pu=1.04; load c p_mw=1; source a; line l a b r_pu=0.02; load b p_mw=2");

        assertThat(vm(flow, 1)).isCloseTo(LOADED_VM, EXACT);
        assertThat(flow.buses().get(2)).extracting("vmPu", "pMw").containsExactly(1.04, 0.0);
    }

    @Test
    void aLoadBeyondWhatTheLineCanCarryIsAStatus() {
        PowerFlow flow = solve("source a; line l a b r_pu=0.02; load b p_mw=12.6");

        assertThat(flow.converged()).isFalse();
        assertThat(flow.buses()).isEmpty();
    }

    /** Baran and Wu's feeder is known by these two figures. */
    @Test
    void theBuiltIn33BusFeederLoses203KilowattsAndSagsTo0913() {
        PowerFlow flow = PowerFlow.of(NetworkFiles.read("case33bw"));

        assertThat(flow.buses().stream().mapToDouble(PowerFlow.BusResult::pMw).sum())
                .isCloseTo(0.2027, within(5e-5));
        assertThat(vm(flow, 17)).isCloseTo(0.9131, within(5e-5));
        assertThat(flow.iterations()).isLessThanOrEqualTo(5);
    }

    private static PowerFlow solve(String statements) {
        String text = "gridgauge-feeder 1; network test; bus a kv=10; bus b kv=10; bus c kv=10; " + statements;
        return PowerFlow.of(FeederFile.parse(text.replace(';', '\n'), "test"));
    }

    private static double vm(PowerFlow flow, int bus) {
        return flow.buses().get(bus).vmPu();
    }
}
