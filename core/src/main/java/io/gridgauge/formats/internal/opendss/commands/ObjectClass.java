package io.gridgauge.formats.internal.opendss.commands;

import io.gridgauge.formats.internal.opendss.script.Vocabulary;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/**
 * OpenDSS's classes, each with its properties in the order of version 9. Properties in parentheses cannot change a
 * snapshot and are dropped. Any other must be understood by whoever reads the object, or it is refused.
 */
public enum ObjectClass {
    VSOURCE(Role.ELEMENT, """
            bus1 basekv pu angle frequency phases mvasc3 mvasc1 x1r1 x0r0 isc3 isc1 r1 x1 r0 x0 (scantype) sequence bus2
            z1 z0 z2 puz1 puz0 puz2 basemva (yearly daily duty) model puzideal""" + Inherited.CONVERSION),
    LINE(Role.ELEMENT, """
            bus1 bus2 linecode length phases r1 x1 r0 x0 c1 c0 rmatrix xmatrix cmatrix switch rg xg rho geometry units
            spacing wires earthmodel cncables tscables b1 b0 (seasons ratings linetype)""" + Inherited.DELIVERY),
    TRANSFORMER(Role.ELEMENT, """
            phases windings wdg bus conn kv kva tap %r rneut xneut buses conns kvs kvas taps xhl xht xlt xscarray
            (thermal n m flrise hsrise) %loadloss %noloadloss (normhkva emerghkva sub) maxtap mintap numtaps (subname)
            %imag ppm_antifloat %rs (bank) xfmrcode (xrconst) x12 x13 x23 leadlag (wdgcurrents core rdcohms seasons
            ratings normamps emergamps faultrate pctperm repair) basefreq enabled like"""),
    CAPACITOR(
            Role.ELEMENT,
            "bus1 bus2 phases kvar kv conn cmatrix cuf r xl harm numsteps states (normamps)" + Inherited.AFTER_RATING),
    REACTOR(Role.ELEMENT, """
            bus1 bus2 phases kvar kv conn rmatrix xmatrix parallel r x rp z1 z2 z0 z rcurve lcurve lmh""" + Inherited.DELIVERY),
    LOAD(Role.ELEMENT, """
            phases bus1 kv kw pf model yearly daily duty growth conn kvar rneut xneut status (class) vminpu vmaxpu
            (vminnorm vminemerg) xfkva allocationfactor kva (%mean %stddev) cvrwatts cvrvars kwh kwhdays cfactor
            (cvrcurve numcust) zipv (%seriesrl relweight) vlowpu (puxharm xrharm)""" + Inherited.CONVERSION),
    GENERATOR(Role.ELEMENT, """
            phases bus1 kv kw pf kvar model vminpu vmaxpu (yearly daily duty dispmode) dispvalue conn status (class)
            vpu maxkvar minkvar (pvfactor) forceon (kva mva xd xdp xdpp h d usermodel userdata shaftmodel shaftdata
            dutystart debugtrace) balanced (xrdp usefuel fuelkwh %fuel %reserve refuel dynamiceq dynout rneut xneut)""" + Inherited.CONVERSION),
    PVSYSTEM(Role.ELEMENT, """
            phases bus1 kv irradiance pmpp %pmpp temperature pf conn kvar kva %cutin %cutout effcurve p-tcurve (%r %x)
            model vminpu vmaxpu balanced limitcurrent (yearly daily duty tyearly tdaily tduty class usermodel userdata
            debugtrace) varfollowinverter (dutystart) wattpriority pfpriority %pminnovars %pminkvarmax kvarmax
            kvarmaxabs (kvdc kp pitol safevoltage safemode dynamiceq dynout) controlmode (amplimit amplimitgain)
            pctpmpp kvarlimit""" + Inherited.CONVERSION),
    STORAGE(Role.ELEMENT, """
            phases bus1 kv conn kw kvar pf kva %cutin %cutout effcurve varfollowinverter kvarmax kvarmaxabs wattpriority
            pfpriority %pminnovars %pminkvarmax kwrated %kwrated kwhrated kwhstored %stored %reserve state %discharge
            %charge (%effcharge %effdischarge) %idlingkw (%idlingkvar %r %x) model vminpu vmaxpu balanced limitcurrent
            (yearly daily duty) dispmode (dischargetrigger chargetrigger timechargetrig class dynadll dynadata usermodel
            userdata debugtrace kvdc kp pitol safevoltage safemode dynamiceq dynout) controlmode (amplimit
            amplimitgain)""" + Inherited.CONVERSION),
    REGCONTROL(Role.CONTROL, """
            transformer winding vreg band ptratio ctprim r x bus delay reversible (revvreg revband revr revx tapdelay
            debugtrace) maxtapchange (inversetime) tapwinding vlimit ptphase (revthreshold revdelay revneutral eventlog)
            remoteptratio tapnum (reset) ldc_z (rev_z) cogen""" + Inherited.CONTROL),
    CAPCONTROL(Role.CONTROL, """
            element terminal capacitor type ptratio ctratio onsetting offsetting delay voltoverride vmax vmin (delayoff
            deadtime) ctphase ptphase vbus (eventlog) usermodel (userdata pctminkvar reset controlsignal)""" + Inherited.CONTROL),
    SWTCONTROL(Role.CONTROL, "switchedobj switchedterm action lock (delay) normal state (reset)" + Inherited.CONTROL),
    FUSE(Role.PROTECTION, """
            monitoredobj monitoredterm switchedobj switchedterm (fusecurve ratedcurrent delay) action normal state""" + Inherited.CONTROL),
    RECLOSER(Role.PROTECTION, """
            monitoredobj monitoredterm switchedobj switchedterm (numfast phasefast phasedelayed groundfast grounddelayed
            phasetrip groundtrip phaseinst groundinst reset shots recloseintervals delay) action (tdphfast tdgrfast
            tdphdelayed tdgrdelayed) normal state""" + Inherited.CONTROL),
    RELAY(Role.PROTECTION, """
            monitoredobj monitoredterm switchedobj switchedterm (type phasecurve groundcurve phasetrip groundtrip
            tdphase tdground phaseinst groundinst reset shots recloseintervals delay overvoltcurve undervoltcurve kvbase
            47%pickup 46baseamps 46%pickup 46isqt variable overtrip undertrip breakertime) action (z1mag z1ang z0mag
            z0ang mphase mground eventlog debugtrace distreverse) normal state""" + Inherited.CONTROL),
    LINECODE(Role.DATA, """
            nphases r1 x1 r0 x0 c1 c0 units rmatrix xmatrix cmatrix basefreq normamps (emergamps faultrate pctperm
            repair) kron rg xg rho neutral b1 b0 (seasons ratings linetype) like"""),
    LINEGEOMETRY(Role.DATA, """
            nconds nphases cond wire x h units normamps (emergamps) reduce spacing wires cncable tscable cncables
            tscables (seasons ratings linetype) like"""),
    LINESPACING(Role.DATA, "nconds nphases x h units like"),
    WIREDATA(Role.DATA, Inherited.CONDUCTOR),
    CNDATA(Role.DATA, "k diastrand gmrstrand rstrand" + Inherited.CABLE),
    TSDATA(Role.DATA, "diashield tapelayer tapelap" + Inherited.CABLE),
    XFMRCODE(Role.DATA, """
            phases windings wdg conn kv kva tap %r rneut xneut conns kvs kvas taps xhl xht xlt xscarray (thermal n m
            flrise hsrise) %loadloss %noloadloss (normhkva emerghkva) maxtap mintap numtaps %imag ppm_antifloat %rs x12
            x13 x23 (rdcohms seasons ratings) like"""),
    LOADSHAPE(Role.DATA, """
            npts interval mult (hour mean stddev) csvfile sngfile dblfile action qmult useactual pmax qmax sinterval
            minterval pbase (qbase) pmult pqcsvfile (memorymapping interpolation) like"""),
    XYCURVE(Role.DATA, "npts points yarray xarray csvfile sngfile dblfile x y xshift yshift xscale yscale like"),
    MONITOR,
    ENERGYMETER,
    SENSOR,
    FMONITOR,
    SPECTRUM,
    TCC_CURVE,
    GROWTHSHAPE,
    TSHAPE,
    PRICESHAPE,
    DYNAMICEXP,
    AUTOTRANS(Role.UNSUPPORTED_ELEMENT),
    FAULT(Role.UNSUPPORTED_ELEMENT),
    ISOURCE(Role.UNSUPPORTED_ELEMENT),
    INDMACH012(Role.UNSUPPORTED_ELEMENT),
    WINDGEN(Role.UNSUPPORTED_ELEMENT),
    GENERIC5(Role.UNSUPPORTED_ELEMENT),
    UPFC(Role.UNSUPPORTED_ELEMENT),
    VCCS(Role.UNSUPPORTED_ELEMENT),
    VSCONVERTER(Role.UNSUPPORTED_ELEMENT),
    GICLINE(Role.UNSUPPORTED_ELEMENT),
    GICSOURCE(Role.UNSUPPORTED_ELEMENT),
    GICTRANSFORMER(Role.UNSUPPORTED_ELEMENT),
    INVCONTROL(Role.UNSUPPORTED_CONTROL),
    EXPCONTROL(Role.UNSUPPORTED_CONTROL),
    STORAGECONTROLLER(Role.UNSUPPORTED_CONTROL),
    GENDISPATCHER(Role.UNSUPPORTED_CONTROL),
    UPFCCONTROL(Role.UNSUPPORTED_CONTROL),
    ESPVLCONTROL(Role.UNSUPPORTED_CONTROL),
    /** No class in OpenDSS: the options of {@code Set}, which are kept as the properties of one object. */
    SET(Role.DATA, """
            (type) element (hour sec) year frequency (stepsize) mode (random number time class) object (circuit editor
            tolerance maxiterations h) loadmodel loadmult normvminpu normvmaxpu (emergvminpu emergvmaxpu %mean %stddev
            ldcurve) %growth (genkw genpf capkvar addtype) allowduplicates (zonelock ueweight lossweight ueregs
            lossregs) voltagebases (algorithm trapezoidal autobuslist) controlmode (tracecontrol) genmult (defaultdaily
            defaultyearly) allocationfactors cktmodel (pricesignal pricecurve terminal) basefrequency (harmonics
            maxcontroliter bus) datapath (keeplist reduceoption demandinterval) %normal (diverbose casename markercode
            nodewidth log recorder overloadreport voltexceptionreport) cfactors (showexport numallociterations)
            defaultbasefrequency (markswitches switchmarkercode daisysize marktransformers transmarkercode
            transmarkersize loadshapeclass) earthmodel (querylog markcapacitors markregulators markpvsystems markstorage
            capmarkercode regmarkercode pvmarkercode storemarkercode capmarkersize regmarkersize pvmarkersize
            storemarkersize neglectloady markfuses fusemarkercode fusemarkersize markreclosers reclosermarkercode
            reclosermarkersize registryupdate markrelays relaymarkercode relaymarkersize processtime totaltime steptime
            sampleenergymeters miniterations dssvisualizationtool opendssviewer keepload zmag seasonrating seasonsignal
            linetypes eventlogdefault) longlinecorrection (showreports numcpus numcores numactors activeactor cpu
            actorprogress parallel concatenatereports allowforms allowprogressbar)""");

    /** What objects of a class do to a snapshot. */
    public enum Role {
        ELEMENT,
        CONTROL,
        /** Holds a switch open or closed. It never trips here. */
        PROTECTION,
        /** Matters only through the elements that name it. */
        DATA,
        /** Only records, or serves other studies. */
        INERT,
        UNSUPPORTED_ELEMENT,
        UNSUPPORTED_CONTROL
    }

    /** The properties that follow a class's own. */
    private static final class Inherited {
        static final String CONTROL = " basefreq enabled like";
        static final String CONVERSION = " (spectrum)" + CONTROL;
        static final String AFTER_RATING = " (emergamps faultrate pctperm repair)" + CONTROL;
        static final String DELIVERY = " normamps" + AFTER_RATING;
        static final String CONDUCTOR =
                " rdc rac runits gmrac gmrunits radius radunits normamps (emergamps) diam (seasons ratings) capradius like";
        static final String CABLE = " epsr inslayer diains diacable" + CONDUCTOR;
    }

    private static final Map<String, ObjectClass> BY_LABEL = Stream.of(values())
            .filter(each -> each != SET)
            .collect(Collectors.toUnmodifiableMap(ObjectClass::label, Function.identity()));

    private final Role role;

    @SuppressWarnings("ImmutableEnumChecker") // A vocabulary never changes once it is made.
    private final Vocabulary properties;

    ObjectClass() {
        this(Role.INERT);
    }

    ObjectClass(Role role) {
        this(role, "enabled like");
    }

    ObjectClass(Role role, String properties) {
        this.role = role;
        this.properties = new Vocabulary(properties);
    }

    public static Optional<ObjectClass> named(String label) {
        return Optional.ofNullable(BY_LABEL.get(label));
    }

    public String label() {
        return name().toLowerCase(Locale.ROOT);
    }

    public Role role() {
        return role;
    }

    Vocabulary properties() {
        return properties;
    }

    /** Whether a property that is not listed could matter. Of the other classes, only a few properties are read. */
    boolean listsAllProperties() {
        return role == Role.ELEMENT || role == Role.CONTROL || role == Role.DATA;
    }
}
