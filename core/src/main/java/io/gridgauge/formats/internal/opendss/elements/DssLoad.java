package io.gridgauge.formats.internal.opendss.elements;

import io.gridgauge.formats.internal.opendss.commands.Assignment;
import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.commands.ScriptObject;
import io.gridgauge.formats.internal.opendss.script.ScriptValue;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.internal.model.ComplexMatrix;
import io.gridgauge.grid.internal.model.PhaseAppliance;
import io.gridgauge.grid.internal.model.PhaseShunt;
import io.gridgauge.grid.internal.model.Port;
import io.gridgauge.grid.internal.model.VoltageResponse;
import io.gridgauge.grid.internal.model.VoltageResponse.Term;
import java.util.List;
import java.util.Optional;

/** A Load. */
public final class DssLoad {
    /** Which properties set the power. All but {@link #KVAR} go with the power factor. */
    private enum Given {
        KW,
        KVAR,
        KVA,
        TRANSFORMER_KVA,
        KWH
    }

    private static final double SOLID_GROUND_OHMS = 1e-6;

    private final ScriptObject object;
    private final CircuitSnapshot snapshot;
    private final ApplianceConnection connection = new ApplianceConnection(0.95, 1.05);
    private Given given = Given.KW;
    private double kw = 10;
    private double kvar = ApplianceConnection.kvarAt(10, 0.88);
    private double kva;
    private double powerFactor = 0.88;
    private boolean powerFactorStated;
    private double transformerKva;
    private double allocation = 0.5;
    private double kwh;
    private double days = 30;
    private double peakOverMean = 4;
    private double activeExponent = 1;
    private double reactiveExponent = 2;
    private double[] zipv = {};
    private double lowPu = 0.5;
    private Complex groundingOhms = new Complex(-1, 0);
    private boolean variable = true;
    private boolean ownGrowth;

    public DssLoad(ScriptObject object, CircuitSnapshot snapshot) {
        this.object = object;
        this.snapshot = snapshot;
        object.replay(snapshot.moment(), this::set, this::reconcile);
    }

    private void set(Assignment assignment) {
        ScriptValue value = assignment.value();
        String property = assignment.property();
        switch (property) {
            case "kw" -> kw = value.number();
            case "kvar" -> kvar = value.number();
            case "kva" -> kva = value.number();
            case "pf" -> powerFactor = value.powerFactor();
            case "xfkva" -> transformerKva = value.number();
            case "allocationfactor" -> allocation = value.number();
            case "kwh" -> kwh = value.number();
            case "kwhdays" -> days = value.positive();
            case "cfactor" -> peakOverMean = value.number();
            case "yearly", "daily", "duty" -> takePeak(assignment);
            case "cvrwatts" -> activeExponent = value.number();
            case "cvrvars" -> reactiveExponent = value.number();
            case "zipv" -> zipv = value.numbers();
            case "vlowpu" -> lowPu = value.number();
            case "rneut" -> groundingOhms = new Complex(value.number(), groundingOhms.im());
            case "xneut" -> groundingOhms = new Complex(groundingOhms.re(), value.number());
            case "status" ->
                variable = value.choice("variable", "fixed", "exempt").equals("variable");
            case "growth" -> ownGrowth = true;
            default -> connection.set(assignment);
        }
        powerFactorStated = property.equals("pf") || (powerFactorStated && !property.equals("kvar"));
        given = switch (property) {
            case "kw" -> Given.KW;
            case "kvar" -> Given.KVAR;
            case "kva" -> Given.KVA;
            case "xfkva", "allocationfactor" -> transformerKva > 0 ? Given.TRANSFORMER_KVA : given;
            case "kwh", "kwhdays", "cfactor" -> kwh != 0 || property.equals("kwh") ? Given.KWH : given;
            default -> given;
        };
    }

    /** A shape in actual kW, rather than in multiples, makes its peak the load. */
    private void takePeak(Assignment assignment) {
        int moment = assignment.line().order();
        snapshot.circuit()
                .find(ObjectClass.LOADSHAPE, assignment.value().word())
                .map(shape -> snapshot.shared(
                        shape, moment, DssLoadShape.class, () -> new DssLoadShape(shape, moment, snapshot)))
                .flatMap(DssLoadShape::actualPeak)
                .ifPresent(peak -> {
                    kw = peak.re();
                    kvar = peak.im();
                    given = powerFactorStated ? Given.KW : Given.KVAR;
                });
    }

    /** After each statement OpenDSS derives the values that were not given, which a later statement may build on. */
    private void reconcile() {
        kw = switch (given) {
            case KW, KVAR -> kw;
            case KVA -> kva * Math.abs(powerFactor);
            case TRANSFORMER_KVA -> transformerKva * allocation * Math.abs(powerFactor);
            case KWH -> kwh / (24 * days) * peakOverMean;
        };
        if (given == Given.KVAR) {
            powerFactor = ApplianceConnection.powerFactorOf(kw, kvar, powerFactor);
        } else {
            kvar = ApplianceConnection.kvarAt(kw, powerFactor);
        }
    }

    public List<PhaseAppliance> appliances(OpenWires open) {
        CircuitOptions options = snapshot.options();
        if (ownGrowth && options.year() != 0) {
            throw new InputException("a growth shape in another year than 0 is not supported");
        }
        double factor = options.growth() * (variable ? options.loadMultiplier() : 1);
        boolean fixedKvar = connection.model == 6 || connection.model == 7;
        Complex power = new Complex(kw * factor, fixedKvar ? kvar : kvar * factor);
        return connection.appliances(object, power, response(), null, open, snapshot);
    }

    /** The impedance that grounds its star point, if that is not on ground already. */
    public Optional<PhaseShunt> grounding() {
        Complex ohms = groundingOhms.isZero() ? new Complex(SOLID_GROUND_OHMS, 0) : groundingOhms;
        return connection
                .starPoint()
                .filter(star -> ohms.re() >= 0 && star.conductor(0) != Port.GROUND)
                .map(star -> PhaseShunt.fixed(object.id() + "#n", star, ComplexMatrix.diagonal(1, ohms.inverse())));
    }

    private VoltageResponse response() {
        List<Term> constant = List.of(Term.of(1, 0));
        return switch (connection.model) {
            case 1 -> response(constant, constant, lowPu, 0);
            case 2 -> response(List.of(Term.of(1, 2)), List.of(Term.of(1, 2)), lowPu, 0);
            case 3 -> response(constant, List.of(new Term(1, 2, 0)), lowPu, 0);
            case 4 ->
                response(List.of(new Term(1, activeExponent, 0)), List.of(new Term(1, reactiveExponent, 0)), lowPu, 0);
            case 5 -> response(List.of(Term.of(1, 1)), List.of(Term.of(1, 1)), lowPu, 0);
            case 6 -> response(constant, List.of(new Term(1, 0, 2)), 0, 0);
            case 7 -> response(constant, List.of(Term.of(1, 2)), 0, 0);
            default -> {
                if (zipv.length < 6) {
                    throw new InputException("model 8 needs the 7 numbers of zipv");
                }
                yield response(zip(0), zip(3), lowPu, zipv.length > 6 ? Math.max(0, zipv[6]) : 0);
            }
        };
    }

    private VoltageResponse response(List<Term> p, List<Term> q, double low, double cutoff) {
        return new VoltageResponse(p, q, connection.minPu, connection.maxPu, low, cutoff);
    }

    private List<Term> zip(int first) {
        return List.of(Term.of(zipv[first], 2), Term.of(zipv[first + 1], 1), Term.of(zipv[first + 2], 0));
    }
}
