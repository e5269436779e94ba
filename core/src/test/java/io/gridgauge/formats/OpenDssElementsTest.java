package io.gridgauge.formats;

import static io.gridgauge.formats.OpenDssScripts.line;
import static io.gridgauge.formats.OpenDssScripts.read;
import static io.gridgauge.formats.OpenDssScripts.solved;
import static io.gridgauge.formats.OpenDssScripts.transformer;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PhasePowerFlow.TerminalResult;
import io.gridgauge.grid.PowerFlow;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.Equipment;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.PhaseLine;
import io.gridgauge.grid.internal.model.PhaseTransformer;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.Winding;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Expected values are worked out by hand, or are those of the IEEE 13-node feeder's published configurations. */
class OpenDssElementsTest {
    private static final String CONDUCTORS = """
            New WireData.dove diam=0.927 gmrac=0.0313 rac=0.1859 runits=mi radunits=in gmrunits=ft
            New WireData.penguin diam=0.563 gmrac=0.00814 rac=0.592 runits=mi radunits=in gmrunits=ft
            New WireData.copper diam=0.368 gmrac=0.01113 rac=0.607 runits=mi radunits=in gmrunits=ft
            New CNData.cn diam=0.567 gmrac=0.0171 rac=0.41 runits=mi radunits=in gmrunits=ft
            ~ ins=0.22 diains=1.06 diacable=1.29 k=13 diastrand=0.0641 gmrstrand=0.00208 rstrand=14.8722
            New TSData.ts diam=0.368 gmrac=0.0111 rac=0.97 runits=mi radunits=in gmrunits=ft
            ~ ins=0.22 diains=0.82 diacable=1.06 diashield=0.88 tapelayer=0.005 tapelap=50
            New LineSpacing.pole nconds=4 nphases=3 x=[2.5 0 7 4] h=[28 28 28 24]
            """;

    private static final String REGULATED = """
            New Line.l s a r1=5 x1=0 r0=5 x0=0 c1=0 c0=0
            New Transformer.t buses=[a b] kvs=[10 10] kvas=[1e5 1e5] xhl=0.001 %loadloss=0
            New RegControl.r transformer=t winding=2 vreg=100 band=0.7 ptratio=(10000 3 sqrt / 100 /)
            New Load.l 3 b 10 kw=1000 pf=1 model=2
            """;

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "r1=3 r0=6 length=2 # 8",
                "phases=1 r1=3 r0=6 length=2 # 6",
                "linecode=perKm length=500 units=m # 2",
                "units=m length=500 linecode=perKm # 2",
                "linecode=perKm length=500 # 2000",
                "linecode=bare length=500 units=m # 2000",
                "r1=4 r0=4 units=km length=500 units=m # 2",
                "linecode=perKm length=5 switch=yes # 0.001",
                "switch=yes r1=0.1 r0=0.1 # 0.0001",
                "linecode=reduced # 3.5"
            })
    void aLinesResistanceFollowsItsPropertiesInOrder(String properties, double selfOhms) {
        Network network = read("New LineCode.perKm r1=3 r0=6 units=km;New LineCode.bare r1=3 r0=6;"
                + "New LineCode.reduced nphases=2 rmatrix=[4 | 1 2] xmatrix=[0 | 0 0] kron=yes;New Line.l s b "
                + properties);

        assertThat(line(network, "l").ohms().get(0, 0).re()).isCloseTo(selfOhms, within(1e-12));
    }

    @Test
    void reactanceAndChargingFollowTheFrequency() {
        PhaseLine line = line(
                read("Set DefaultBaseFrequency=50;New Line.l s b phases=1 x1=6 c1=1000 basefreq=60 rg=0 xg=0"), "l");

        assertThat(line.ohms().get(0, 0).im()).isCloseTo(5, within(1e-12));
        assertThat(line.siemens().get(0, 0).im()).isCloseTo(2 * Math.PI * 50e-6, within(1e-15));
    }

    @ParameterizedTest
    @CsvSource({"carson, 0.0003", "fullcarson, 0.006", "deri, 0.02"})
    void anOverheadLineHasThePublishedImpedanceAndCharging(String earth, double tolerance) {
        PhaseLine line = line(
                read(CONDUCTORS + "Set EarthModel=" + earth
                        + ";New Line.l s b spacing=pole wires=[dove dove dove penguin] units=mi"),
                "l");

        assertNear(line.ohms().get(0, 0), 0.3465, 1.0179, tolerance);
        assertNear(line.ohms().get(0, 1), 0.1560, 0.5017, tolerance);
        assertNear(line.ohms().get(1, 2), 0.1535, 0.3849, tolerance);
        assertNear(line.siemens().get(0, 0).times(1e6), 0, 6.2998, 0.01);
        assertNear(line.siemens().get(0, 1).times(1e6), 0, -1.9958, 0.01);
    }

    @Test
    void cablesHaveThePublishedImpedance() {
        Network network = read(CONDUCTORS + """
                Set EarthModel=carson
                New LineSpacing.trench nconds=3 x=[0 6 12] h=[-48 -48 -48] units=in
                New Line.cn s b spacing=trench cncables=[cn cn cn] units=mi
                New LineGeometry.g nconds=2 nphases=1 reduce=y cond=1 tscable=ts x=0 h=-48 units=in cond=2 wire=copper x=1 h=-48
                New Line.ts s.1 c.1 geometry=g units=mi
                """);

        assertNear(line(network, "cn").ohms().get(0, 0), 0.7982, 0.4463, 0.001);
        assertNear(line(network, "cn").ohms().get(0, 2), 0.2849, -0.0143, 0.001);
        assertNear(line(network, "ts").ohms().get(0, 0), 1.3425, 0.5124, 0.003);
    }

    @Test
    void aGeometryThatIsNotReducedKeepsItsNeutral() {
        Network network =
                read(CONDUCTORS + "New LineGeometry.g nconds=4 nphases=3 spacing=pole wires=[dove dove dove penguin];"
                        + "New Line.l s.1.2.3.0 b geometry=g units=mi");

        assertThat(line(network, "l").to()).isEqualTo(Port.of("b", 1, 2, 3, 4));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "Load.x kw=80 pf=0.8 # 80 # 60",
                "Load.x kw=80 pf=-0.8 # 80 # -60",
                "Load.x kw=80 kvar=10 # 80 # 10",
                "Load.x pf=0.8 kvar=10 kw=80 # 80 # 60",
                "Load.x kw=40 kvar=30;~ kw=80 # 80 # 60",
                "Load.x kva=100 pf=0.8 # 80 # 60",
                "Load.x xfkva=400 pf=0.8;Set AllocationFactors=0.25 # 80 # 60",
                "Load.x kwh=14400 pf=0.8 # 80 # 60",
                "Load.x kw=40 pf=0.8;Set LoadMult=2 # 80 # 60",
                "Load.x kw=80 pf=0.8 status=fixed;Set LoadMult=2 # 80 # 60",
                "Load.x kw=20 pf=0.8;Set %Growth=100 Year=3 # 80 # 60",
                "Generator.x kw=40 pf=0.8;Set GenMult=2 # 80 # 60",
                "PVSystem.x pmpp=200 kva=200 irrad=0.4 pf=0.8 # 80 # 60",
                "PVSystem.x pmpp=200 kva=100 kvar=60 # 80 # 60",
                "PVSystem.x pmpp=80 kva=100 kvar=90 wattpriority=y # 80 # 60",
                "PVSystem.x pmpp=200 kva=100 pf=0.8 pfpriority=y # 80 # 60",
                "PVSystem.x pmpp=200 kva=200 %pmpp=40 # 80 # 0",
                "PVSystem.x pmpp=200 kva=200 irrad=0.1 # 0 # 0",
                "PVSystem.x pmpp=200 kva=200 temperature=50 p-tcurve=falling # 160 # 0",
                "Storage.x kwrated=100 kw=80 # 80 # 0",
                "Storage.x kwrated=100 %stored=50 %charge=80 state=charging # -80 # 0",
                "Storage.x kwrated=100 state=charging # -1 # 0"
            })
    void anAppliancesPowerFollowsItsPropertiesInOrder(String definition, double kw, double kvar) {
        Network network = read("New XYCurve.falling npts=2 points=[25 1 75 0.6];New "
                + definition.replaceFirst(" ", " bus1=s kv=10 "));

        PhaseAppliance appliance = Equipment.of(network).appliances().get(0);
        assertNear(new Complex(appliance.kw(), appliance.kvar()), kw, kvar, 1e-9);
    }

    @Test
    void threePhasesOnABusThatNamesOneNodePutTwoLegsOnIt() {
        Network network = read("New Line.l s b r1=1e-6 r0=1e-6 x1=0 x0=0;New Load.l 3 b.2 10 kw=30 pf=1");

        assertThat(solved(network, "b", "b").pMw()).isCloseTo(-0.02, within(1e-6));
        assertThat(FeederFile.parse(FeederFile.write(network), "copy")).isEqualTo(network);
    }

    /** The source holds the load at 1.25 times its rating. */
    @ParameterizedTest
    @CsvSource({
        "model=1 vmaxpu=2, 1, 1",
        "model=1 vmaxpu=1, 1.5625, 1.5625",
        "model=2, 1.5625, 1.5625",
        "model=3 vmaxpu=2, 1, 1.5625",
        "model=4 cvrwatts=1 cvrvars=3 vmaxpu=2, 1.25, 1.953125",
        "model=5 vmaxpu=2, 1.25, 1.25",
        "model=7 vmaxpu=2, 1, 1.5625",
        "model=8 zipv=[0.5 0.5 0 0 0.5 0.5 0] vmaxpu=2, 1.40625, 1.125"
    })
    void aLoadFollowsItsModel(String model, double activeFactor, double reactiveFactor) {
        TerminalResult phase = solved(
                read("New Line.l s b switch=y r1=1e-3 r0=1e-3 x1=0 x0=0;New Load.l 3 b 8 kw=30 kvar=30 " + model),
                "b",
                "a");

        assertNear(new Complex(phase.pMw(), phase.qMvar()), -0.01 * activeFactor, -0.01 * reactiveFactor, 1e-9);
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "Capacitor.c b kv=10 kvar=300 # 300",
                "Capacitor.c b kv=10 kvar=300 conn=delta # 300",
                "Capacitor.c b.1.2 phases=1 kv=10 kvar=300 conn=delta # 300",
                "Capacitor.c b.1.2.3 phases=2 kv=10 kvar=300 conn=delta # 300",
                "Capacitor.c b b.4.4.4 kv=10 kvar=300 # 300",
                "Capacitor.c b.2 phases=1 kv=10 kvar=300 # 100",
                "Capacitor.c b kv=10 kvar=300 numsteps=3 states=[0 1 1] # 200",
                "Capacitor.c b cuf=(1 120 / pi / 3000 *) # 300",
                "Capacitor.c b kv=10 kvar=300 harm=2 # 400",
                "Capacitor.c b kv=10 kvar=300;Open Capacitor.c 1 # 0",
                "Reactor.r b kv=10 kvar=300 # -300",
                "Reactor.r b x=1000 conn=delta # -300",
                "Reactor.r b z1=[0 1000] z0=[0 5] # -100"
            })
    void aShuntGivesItsReactivePower(String definition, double kvar) {
        Network network = read("New Line.l s b r1=1e-4 r0=1e-4 x1=0 x0=0 c1=0 c0=0;New " + definition);

        assertThat(1000 * PowerFlow.of(network).branches().get(0).to().qMvar()).isCloseTo(kvar, within(1e-3));
    }

    @ParameterizedTest
    @CsvSource({
        "mvasc3=100 mvasc1=60 x1r1=0.75 x0r0=0.75, 0.8, 0.6, 2.4, 1.8",
        "isc3=(1e4 3 sqrt /) isc1=(6e3 3 sqrt /) x1r1=0.75 x0r0=0.75, 0.8, 0.6, 2.4, 1.8",
        "z1=[1 2], 1, 2, 1, 2",
        "basemva=50 puz1=[0.1 0.2] puz0=[0.3 0.4], 0.2, 0.4, 0.6, 0.8"
    })
    void aSourcesImpedanceComesFromWhatWasGivenLast(String given, double r1, double x1, double r0, double x0) {
        ComplexMatrix ohms = Equipment.of(read("Edit Vsource.source " + given))
                .sources()
                .get(0)
                .ohms();

        assertNear(ohms.get(0, 0).minus(ohms.get(0, 1)), r1, x1, 1e-9);
        assertNear(ohms.get(0, 0).plus(ohms.get(0, 1).times(2)), r0, x0, 1e-9);
    }

    @Test
    void aTransformerTakesItsCodeAndThenItsOwnProperties() {
        PhaseTransformer unit = transformer(
                read(
                        "New XfmrCode.ct phases=1 windings=3 kvs=[5.77 .12 .12] kva=5 kvas=[25 25 25] %loadloss=2 xhl=2 xht=2 xlt=1.4;"
                                + "New Transformer.t buses=[s.3] xfmrcode=ct wdg=2 bus=b.1.0 %r=1.5 wdg=3 bus=b.0.2"),
                "t");

        assertThat(unit.ports()).containsExactly(Port.of("s", 3, 0), Port.of("b", 1, 0), Port.of("b", 0, 2));
        assertThat(unit.windings()).extracting(Winding::resistancePercent).containsExactly(1.0, 1.5, 0.2);
        assertThat(unit.reactancesPercent()).containsExactly(2.0, 2.0, 1.4);
    }

    @ParameterizedTest
    @CsvSource({"lag, -30", "euro, 30"})
    void theLowSideOfADeltaWyeLagsUnlessItIsToldToLead(String convention, double degrees) {
        Network network = read("New Transformer.t buses=[s b] conns=[delta wye] kvs=[10 0.4] leadlag=" + convention);

        assertThat(solved(network, "b", "a").vaDeg()).isCloseTo(degrees, within(1e-3));
    }

    /** 100 Ω of load behind 5 Ω: the voltage is 1/1.05 at tap 0, and within 0.35% of 1 only at tap 9. */
    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "Solve # 1.05625",
                "New Line.spur b.2 c.2 phases=1;RegControl.r.bus=c.2 # 1.05625",
                "Set ControlMode=off;Solve # 1",
                "Solve;Set ControlMode=off LoadMult=0.1 # 1.05625",
                "Solve;Disable RegControl.r;Set LoadMult=0.1;Solve # 1.05625",
                "Solve;RegControl.r.MaxTapChange=0;Transformer.t.taps=[1 0.95] # 0.95",
                "RegControl.r.TapNum=-4 enabled=no;Solve # 0.975"
            })
    void aRegulatorStandsWhereItsControlLastLeftIt(String ending, double ratio) {
        Network network = read(REGULATED + ending);

        assertThat(solved(network, "b", "a").vmPu() / solved(network, "a", "a").vmPu())
                .isCloseTo(ratio, within(1e-5));
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "Solve;Set ControlMode=off"})
    void aCapacitorThatWatchesItsOwnVoltageSwitchesOut(String ending) {
        Network network = read("New Line.l s b r1=0 x1=10 r0=0 x0=10 c1=0 c0=0;New Capacitor.c b kv=10 kvar=1000;"
                + "New CapControl.c capacitor.c 1 c type=voltage ptratio=57.735 on=95 off=105;" + ending);

        assertThat(solved(network, "b", "a").vmPu()).isCloseTo(1, within(1e-6));
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "Open Line.l 2 # 3 4 5",
                "Open Line.l term=1 cond=2 # 1",
                "Open Line.l 1;Close Line.l 1 3 # 0 1",
                "New SwtControl.s SwitchedObj=Line.l SwitchedTerm=2 Action=o # 3 4 5",
                "New Fuse.f Line.l state=[closed open closed] # 1",
                "New Recloser.r Line.l 1 action=trip # 0 1 2"
            })
    void switchingOpensTheWiresThatItNames(String statements, String wires) {
        PhaseLine line = line(read("New Line.l s b;" + statements), "l");

        assertThat(line.closed()).isFalse();
        assertThat(line.parted()).map(String::valueOf).containsExactly(wires.split(" ", -1));
    }

    @Test
    void aDisabledTieIsAnOpenBranchAndADisabledSpurIsGone() {
        Network network =
                read("New Line.a s a;New Line.b s b;New Line.tie a b enabled=no;New Line.spur b c enabled=no");

        assertThat(network.branches()).extracting(Branch::closed).containsExactly(true, true, false);
        assertThat(network.busIndex("c")).isNegative();
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '#',
            value = {
                "Set VoltageBases=[11 0.4];CalcVoltageBases # 11 # 0.4",
                "Set VoltageBases=[10 0.4 0.44];CalcV;Transformer.t.taps=[1 1.1] # 10 # 0.4",
                "Set VoltageBases=[11];CalcV # 11 # 0.41",
                "Solve # 10 # 0.41",
                "SetkVBase b kVLL=0.38 # 10 # 0.38"
            })
    void aBusTakesTheNearestListedBaseOrElseItsRating(String ending, double highKv, double lowKv) {
        Network network = read("New Transformer.t buses=[s b] conns=[delta wye] kvs=[10 0.41];" + ending);

        assertThat(network.buses().get(0).nominalKv()).isCloseTo(highKv, within(1e-9));
        assertThat(network.buses().get(1).nominalKv()).isEqualTo(lowKv);
    }

    /** 100 V drives 10 A through 0.5 Ω of phase, 9 Ω of load and 0.5 Ω of neutral. */
    @Test
    void aFourWireLineCarriesTheLoadsCurrentBackInItsNeutral() {
        Network network = read("""
                Edit Vsource.source basekv=(0.1 3 sqrt *)
                New LineCode.c nphases=4 rmatrix=[.5|0 .5|0 0 .5|0 0 0 .5] xmatrix=[0|0 0|0 0 0|0 0 0 0] cmatrix=[0|0 0|0 0 0|0 0 0 0]
                New Line.l s.1.2.3.4 b.1.2.3.4 c
                New Reactor.ground phases=1 bus1=s.4 bus2=s.0 r=1e-10 x=0
                New Load.l phases=1 bus1=b.1.4 kv=0.09 kw=0.9 pf=1 model=2
                """);

        assertThat(solved(network, "b", "a").vmPu()).isCloseTo(0.95, within(1e-7));
        assertThat(solved(network, "b", "n").vmPu()).isCloseTo(0.05, within(1e-7));
    }

    private static void assertNear(Complex actual, double re, double im, double tolerance) {
        assertThat(actual.re()).as("real part").isCloseTo(re, within(tolerance));
        assertThat(actual.im()).as("imaginary part").isCloseTo(im, within(tolerance));
    }
}
