package io.gridgauge.formats.internal.matpower;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.Rating;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.regex.Pattern;

/** Makes a network of a version 2 MATPOWER case. Buses keep their numbers, and a branch's id is its row, from 1. */
public final class MatpowerReader {
    private static final Pattern SIGNATURE = Pattern.compile("^\\h*+(function\\b|mpc\\.)", Pattern.MULTILINE);

    /** Fields that describe the network, besides those that are read: DC links, and MATPOWER's three-phase model. */
    private static final Pattern UNSUPPORTED_FIELDS =
            Pattern.compile("dcline|(bus|branch|conv)dc|dc(bus|branch|conv)|buslink|\\w+3p");

    private static final Set<String> READ_FIELDS = Set.of("version", "baseMVA", "bus", "gen", "branch");

    /** Labels, and what only an optimal power flow would use. */
    private static final Set<String> UNUSED_FIELDS = Set.of(
            "bus_name",
            "gentype",
            "genfuel",
            "gencost",
            "areas",
            "reserves",
            "if",
            "softlims",
            "dclinecost",
            "A",
            "l",
            "u",
            "N",
            "fparm",
            "H",
            "Cw",
            "z0",
            "zl",
            "zu");

    private static final int BUS_I = 0;
    private static final int BUS_TYPE = 1;
    private static final int PD = 2;
    private static final int QD = 3;
    private static final int GS = 4;
    private static final int BS = 5;
    private static final int VA = 8;
    private static final int BASE_KV = 9;
    private static final int VMAX = 11;
    private static final int VMIN = 12;

    private static final int GEN_BUS = 0;
    private static final int PG = 1;
    private static final int QG = 2;
    private static final int VG = 5;
    private static final int GEN_STATUS = 7;

    private static final int F_BUS = 0;
    private static final int T_BUS = 1;
    private static final int BR_R = 2;
    private static final int BR_X = 3;
    private static final int BR_B = 4;
    private static final int RATE_A = 5;
    private static final int TAP = 8;
    private static final int SHIFT = 9;
    private static final int BR_STATUS = 10;

    private static final int PQ = 1;
    private static final int PV = 2;
    private static final int REF = 3;
    private static final int ISOLATED = 4;

    private record Row(Matrix matrix, int index) {
        double get(int column) {
            double value = matrix.get(index, column);
            if (Double.isNaN(value)) {
                throw new InputException("column " + (column + 1) + " is not a number");
            }
            return value + 0.0;
        }

        String busId(int column) {
            double number = get(column);
            if (number != Math.rint(number) || number < 0 || number > 1e15) {
                throw new InputException(number + " is not a bus number");
            }
            return Long.toString((long) number);
        }
    }

    private final Map<String, Matrix> fields;
    private final Network.Builder network;
    private final Map<String, Row> busRows = new HashMap<>();

    /** By bus, the voltage of its last generator in service, which is the one that MATPOWER holds. */
    private final Map<String, Double> setPoints = new HashMap<>();

    private MatpowerReader(Map<String, Matrix> fields, String name) {
        this.fields = fields;
        network = Network.builder(name, field(fields, "baseMVA").scalar());
    }

    public static boolean recognises(String text) {
        return SIGNATURE.matcher(text).find();
    }

    public static Network read(String text, String name, Consumer<String> notices) {
        Script.Fields fields = Script.run(text);
        fields.unknown().forEach((field, reason) -> {
            if (READ_FIELDS.contains(topLevel(field))
                    || UNSUPPORTED_FIELDS.matcher(topLevel(field)).matches()) {
                throw reason;
            }
            remarkIfForeign(field, notices);
        });
        fields.numeric().forEach((field, value) -> {
            if (value.size() > 1 && UNSUPPORTED_FIELDS.matcher(topLevel(field)).matches()) {
                throw new InputException(quote("mpc." + field) + " is not supported").at(value.place(field, 0));
            }
            if (value.size() > 1) {
                remarkIfForeign(field, notices);
            }
        });
        MatpowerReader reader = new MatpowerReader(fields.numeric(), name);
        reader.eachRow("bus", VMIN, reader::bus);
        reader.eachRow("branch", BR_STATUS, reader::branch);
        reader.eachRow("gen", GEN_STATUS, reader::setPoint);
        reader.eachRow("gen", GEN_STATUS, reader::generator);
        return reader.network.build();
    }

    private static void remarkIfForeign(String field, Consumer<String> notices) {
        if (!READ_FIELDS.contains(topLevel(field)) && !UNUSED_FIELDS.contains(topLevel(field))) {
            notices.accept(quote("mpc." + field) + " is not used, as MATPOWER's power flow would not use it");
        }
    }

    private static String topLevel(String field) {
        return field.split("\\.", 2)[0];
    }

    private static Matrix field(Map<String, Matrix> fields, String name) {
        Matrix matrix = fields.get(name);
        if (matrix == null) {
            throw new InputException("mpc." + name + " is missing");
        }
        return matrix;
    }

    private void eachRow(String name, int lastColumn, Consumer<Row> action) {
        Matrix matrix = field(fields, name);
        for (int row = 0; row < matrix.rows(); row++) {
            try {
                if (matrix.columns() <= lastColumn) {
                    throw new InputException("it has " + matrix.columns() + " columns and needs " + (lastColumn + 1));
                }
                action.accept(new Row(matrix, row));
            } catch (InputException e) {
                throw e.at(matrix.place(name, row));
            }
        }
    }

    private void bus(Row row) {
        String id = row.busId(BUS_I);
        double type = row.get(BUS_TYPE);
        if (type != PQ && type != PV && type != REF && type != ISOLATED) {
            throw new InputException("the bus type must be 1, 2, 3 or 4, not " + type);
        }
        // Equal limits pin a voltage in an optimal power flow; they are no operating range.
        boolean limited = row.get(VMIN) < row.get(VMAX) && Double.isFinite(row.get(VMAX));
        network.add(new Bus(
                id,
                row.get(BASE_KV),
                limited ? Math.max(0, row.get(VMIN)) : Bus.DEFAULT_MIN_VM_PU,
                limited ? row.get(VMAX) : Bus.DEFAULT_MAX_VM_PU,
                type != ISOLATED,
                false));
        busRows.put(id, row);
        if (row.get(PD) != 0 || row.get(QD) != 0) {
            network.add(Appliance.Load.of(id, row.get(PD), row.get(QD)));
        }
        if (row.get(GS) != 0 || row.get(BS) != 0) {
            network.add(new Appliance.Shunt(id, row.get(GS), 0 - row.get(BS)));
        }
    }

    private void branch(Row row) {
        String id = Integer.toString(row.index() + 1);
        Bus from = network.bus(row.busId(F_BUS));
        Bus to = network.bus(row.busId(T_BUS));
        PiSection section = PiSection.of(new Complex(row.get(BR_R), row.get(BR_X)), new Complex(0, row.get(BR_B)));
        Rating rating = Double.isInfinite(row.get(RATE_A)) ? Rating.NONE : Rating.ofMva(row.get(RATE_A));
        boolean closed = row.get(BR_STATUS) != 0 && from.inService() && to.inService();
        double ratio = row.get(TAP) == 0 ? 1 : row.get(TAP);
        double shift = row.get(SHIFT);
        network.add(
                ratio == 1 && shift == 0 && from.nominalKv() == to.nominalKv()
                        ? new Branch.Line(id, from.id(), to.id(), section, rating, closed)
                        : new Branch.Transformer(
                                id, from.id(), to.id(), section, rating, closed, ratio, 1, shift, null));
    }

    private void setPoint(Row row) {
        if (row.get(GEN_STATUS) > 0) {
            setPoints.put(row.busId(GEN_BUS), row.get(VG));
        }
    }

    private void generator(Row row) {
        String id = row.busId(GEN_BUS);
        Row bus = busRows.get(id);
        if (bus == null) {
            throw new InputException("there is no bus " + id);
        }
        if (row.get(GEN_STATUS) <= 0) {
            return;
        }
        double vm = setPoints.getOrDefault(id, row.get(VG));
        switch ((int) bus.get(BUS_TYPE)) {
            case REF -> network.add(new Appliance.Source(id, vm, bus.get(VA), Complex.ZERO));
            case PV -> network.add(new Appliance.RegulatingGenerator(id, row.get(PG), vm, Complex.ZERO));
            default -> network.add(Appliance.Generator.of(id, row.get(PG), row.get(QG)));
        }
    }
}
