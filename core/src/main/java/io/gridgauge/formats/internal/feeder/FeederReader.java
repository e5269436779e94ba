package io.gridgauge.formats.internal.feeder;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.network.NetworkText;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.ShuntBank;
import io.gridgauge.grid.VoltageDependence;
import io.gridgauge.grid.internal.model.MultiPhaseBuilder;
import io.gridgauge.grid.internal.model.Require;
import java.util.HashMap;
import java.util.Iterator;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a feeder file, one statement a line. */
public final class FeederReader {
    static final String MAGIC = "gridgauge-feeder";

    /** The first statement of a feeder file of version 1. */
    public static final String HEADER = MAGIC + " 1";

    private static final Pattern HEADER_LINE =
            Pattern.compile("^\\h*+" + MAGIC, Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);

    private static final int MAX_CODES = 2000;

    private final Map<String, Statement> codes = new HashMap<>();

    /** 0 until the first statement is read. */
    private int version;

    /** A balanced network, or just the buses of a multi-phase one. */
    private Network.@Nullable Builder network;

    private @Nullable MultiPhaseBuilder phases;

    private FeederReader() {}

    public static boolean recognises(String text) {
        return HEADER_LINE.matcher(text).find();
    }

    public static Network read(String text) {
        NetworkText.checkSize(text.length());
        FeederReader reader = new FeederReader();
        Iterator<String> lines = NetworkText.withoutByteOrderMark(text).lines().iterator();
        for (int number = 1; lines.hasNext(); number++) {
            try {
                Statement statement = new Statement(lines.next());
                if (!statement.isEmpty()) {
                    reader.accept(statement);
                    statement.finish();
                }
            } catch (InputException e) {
                throw e.at("line " + number);
            }
        }
        if (reader.network == null) {
            throw new InputException("there is no 'network' statement");
        }
        return reader.phases == null ? reader.network.build() : reader.phases.build();
    }

    private void accept(Statement statement) {
        String keyword = statement.word("the kind of statement").toLowerCase(Locale.ROOT);
        if (version == 0) {
            version = version(keyword, statement);
        } else if (network != null) {
            add(network, keyword, statement);
        } else if (keyword.equals("network")) {
            String name = statement.word("the network's name");
            network = Network.builder(name, statement.number("base_mva", 1));
            if (hasNewer(statement, "phases") && statement.flag("phases", false)) {
                phases = new MultiPhaseBuilder(name, network.baseMva());
            }
        } else {
            throw new InputException("the second statement must be 'network NAME'");
        }
    }

    private static int version(String keyword, Statement statement) {
        if (!keyword.equals(MAGIC)) {
            throw new InputException("a feeder file starts with '" + HEADER + "' or '" + MAGIC + " 2'");
        }
        String version = statement.word("the format's version");
        if (!version.equals("1") && !version.equals("2")) {
            throw new InputException(
                    "the file is of version " + quote(version) + ", and this gridgauge reads versions 1 and 2");
        }
        return Integer.parseInt(version);
    }

    /** Whether a statement has one of these settings, which came with version 2. */
    private boolean hasNewer(Statement s, String... keys) {
        for (String key : keys) {
            if (version == 1 && s.has(key)) {
                throw new InputException(quote(key) + " needs version 2: start the file with '" + MAGIC + " 2'");
            }
        }
        return s.has(keys);
    }

    private void add(Network.Builder buses, String keyword, Statement s) {
        if (hasNewer(s, "code")) {
            Statement code = codes.get(s.text("code"));
            if (code == null) {
                throw new InputException("there is no code " + quote(s.text("code")));
            }
            s.inherit(code);
        }
        if (version > 1 && keyword.equals("code")) {
            String name = s.word("the code's name");
            Require.that(codes.size() < MAX_CODES, "a file has at most " + MAX_CODES + " codes");
            Require.that(codes.putIfAbsent(name, s) == null, "there is already a code " + quote(name));
            s.defer();
        } else if (keyword.equals("bus")) {
            addBus(buses, s);
        } else if (phases != null) {
            new PhaseStatements(buses, phases).add(keyword, s);
        } else {
            addBalanced(buses, keyword, s);
        }
    }

    private void addBus(Network.Builder buses, Statement s) {
        Bus bus = bus(s);
        String name = hasNewer(s, "name") ? s.text("name") : bus.id();
        buses.add(bus).name(bus.id(), name);
        if (phases != null) {
            Require.that(bus.nominalKv() > 0, "a bus of a multi-phase network needs kv");
            phases.put(bus).name(bus.id(), name);
        }
        if (hasNewer(s, "x", "y")) {
            Network.Position position = new Network.Position(s.number("x"), s.number("y"));
            buses.position(bus.id(), position);
            if (phases != null) {
                phases.position(bus.id(), position);
            }
        }
    }

    private void addBalanced(Network.Builder network, String keyword, Statement s) {
        if (s.has("conductors")) {
            throw new InputException(
                    "conductors needs a multi-phase file: '" + MAGIC + " 2', and 'network NAME phases=yes'");
        }
        switch (keyword) {
            case "line", "switch", "transformer" -> network.add(new BranchStatement(network, s).branch(keyword));
            case "disconnector" -> network.add(disconnector(s));
            case "source" ->
                network.add(new Appliance.Source(
                        s.word("the bus"), s.number("vm_pu", 1), s.number("va_deg", 0), impedance(s)));
            case "load" -> network.add(new Appliance.Load(s.word("the bus"), mw(s), mvar(s), dependence(s)));
            case "generator" -> network.add(generator(s));
            case "shunt" -> {
                Appliance.Shunt shunt = new Appliance.Shunt(s.word("the bus"), mw(s), mvar(s));
                if (hasNewer(s, "id", "steps", "steps_on")) {
                    int steps = s.whole("steps", 1);
                    network.add(new ShuntBank(s.text("id"), shunt, steps, s.whole("steps_on", steps)));
                } else {
                    network.add(shunt);
                }
            }
            default ->
                throw new InputException(
                        quote(keyword)
                                + " is not one of bus, line, switch, transformer, disconnector, source, load, generator, shunt");
        }
    }

    private static Bus bus(Statement s) {
        return new Bus(
                s.word("the bus's id"),
                s.number("kv", 0),
                s.number("min_pu", Bus.DEFAULT_MIN_VM_PU),
                s.number("max_pu", Bus.DEFAULT_MAX_VM_PU),
                s.flag("in_service", true),
                s.flag("auxiliary", false));
    }

    static Disconnector disconnector(Statement s) {
        return new Disconnector(
                s.word("the disconnector's id"),
                s.word("the branch"),
                BranchStatement.end(s.word("the branch's end (from or to)")),
                s.flag("closed", true));
    }

    private static Appliance generator(Statement s) {
        String bus = s.word("the bus");
        return s.has("vm_pu")
                ? new Appliance.RegulatingGenerator(bus, mw(s), s.number("vm_pu"), impedance(s))
                : new Appliance.Generator(bus, mw(s), mvar(s), dependence(s));
    }

    private static double mw(Statement s) {
        return s.megaOrKilo("p_mw", "p_kw");
    }

    private static double mvar(Statement s) {
        return s.megaOrKilo("q_mvar", "q_kvar");
    }

    private static Complex impedance(Statement s) {
        return s.complex("r_pu", "x_pu", Complex.ZERO);
    }

    private static VoltageDependence dependence(Statement s) {
        return new VoltageDependence(
                s.number("p_current_share", 0),
                s.number("p_impedance_share", 0),
                s.number("q_current_share", 0),
                s.number("q_impedance_share", 0));
    }
}
