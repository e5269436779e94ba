package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.formats.internal.opendss.script.SourceLine;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.VoltageResponse;
import io.gridgauge.grid.internal.model.Wiring;
import java.util.List;
import java.util.Optional;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** The properties that loads, generators, PV systems and storage share: where they are, and for what voltages. */
final class ApplianceConnection {
    private @Nullable ScriptValue bus;
    private Wiring wiring = Wiring.WYE;
    private double kv = 12.47;
    private int kvMoment = -1;
    private @Nullable Assignment balanced;
    int phases = 3;
    int model = 1;
    double minPu;
    double maxPu;

    ApplianceConnection(double minPu, double maxPu) {
        this.minPu = minPu;
        this.maxPu = maxPu;
    }

    void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        switch (assignment.property()) {
            case "bus1" -> bus = value;
            case "phases" -> phases = DssTerminals.phases(value);
            case "conn" -> wiring = DssTerminals.wiring(value);
            case "kv" -> {
                kv = value.positive();
                kvMoment = assignment.line().order();
            }
            case "model" -> model = value.integer(1, 8);
            case "vminpu" -> minPu = value.number();
            case "vmaxpu" -> maxPu = value.positive();
            case "balanced" -> balanced = value.yes() ? assignment : null;
            case "basefreq" -> value.positive();
            default -> throw assignment.unsupported();
        }
    }

    /** A power that goes with v to an exponent within the limits, and is an impedance outside them. */
    VoltageResponse response(double exponent) {
        List<VoltageResponse.Term> terms = List.of(VoltageResponse.Term.of(1, exponent));
        return new VoltageResponse(terms, terms, minPu, maxPu, 0, 0);
    }

    /** The star point of a wye. */
    Optional<Port> starPoint() {
        Port port = DssTerminals.legs(bus, phases, wiring).get(0);
        return wiring == Wiring.WYE
                ? Optional.of(Port.of(port.bus(), port.conductor(port.size() - 1)))
                : Optional.empty();
    }

    /** An appliance for each of its ports that has a voltage across it. None if it has been opened. */
    List<PhaseAppliance> appliances(
            ScriptObject object,
            Complex kva,
            VoltageResponse response,
            PhaseAppliance.@Nullable VoltageHold hold,
            OpenWires open,
            CircuitSnapshot snapshot) {
        if (balanced != null && phases > 1) {
            throw new InputException("balanced=yes, at " + balanced.line() + ", is not supported");
        }
        List<Port> ports = DssTerminals.legs(bus, phases, wiring);
        if (ports.stream().anyMatch(DssTerminals::repeats) || (ports.size() > 1 && wiring == Wiring.WYE)) {
            snapshot.remark(object, "it is on one node twice; check its phases against the nodes of its bus");
        }
        boolean isLoad = object.objectClass() == ObjectClass.LOAD;
        boolean takesBase = (isLoad || object.objectClass() == ObjectClass.GENERATOR)
                && snapshot.circuit()
                        .ratingFromBases()
                        .filter(line -> isAfterOwnRating(line, object))
                        .isPresent();
        double ratedKv = takesBase
                ? snapshot.baseKv(ports.get(0).bus()) / (phases == 1 && wiring == Wiring.WYE ? Math.sqrt(3) : 1)
                : kv;
        return open.disconnects(phases)
                ? List.of()
                : IntStream.range(0, ports.size())
                        .filter(part -> !DssTerminals.repeats(ports.get(part)))
                        .mapToObj(part -> new PhaseAppliance(
                                object.id() + (ports.size() == 1 ? "" : "#" + (part + 1)),
                                !isLoad,
                                ports.get(part),
                                wiring,
                                kva.re() / ports.size(),
                                kva.im() / ports.size(),
                                DssTerminals.legKv(ratedKv, phases, wiring),
                                response,
                                hold))
                        .toList();
    }

    private boolean isAfterOwnRating(SourceLine line, ScriptObject object) {
        return line.order() > Math.max(kvMoment, object.line().order());
    }

    /** The reactive power at a power factor. A negative one gives it the other sign than the active power. */
    static double kvarAt(double kw, double powerFactor) {
        return kw * Math.sqrt(1 / (powerFactor * powerFactor) - 1) * Math.signum(powerFactor);
    }

    /** The inverse of {@link #kvarAt}, or {@code fallback} where there is none. */
    static double powerFactorOf(double kw, double kvar, double fallback) {
        return kw == 0 ? fallback : Math.abs(kw) / StrictMath.hypot(kw, kvar) * (kw * kvar < 0 ? -1 : 1);
    }
}
