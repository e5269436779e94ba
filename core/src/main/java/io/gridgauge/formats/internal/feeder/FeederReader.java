package io.gridgauge.formats.internal.feeder;

import static io.gridgauge.formats.internal.network.NetworkText.quote;

import io.gridgauge.formats.internal.network.NetworkText;
import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.Disconnector;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.VoltageDependence;
import java.util.Iterator;
import java.util.Locale;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads a feeder file, one statement a line. */
public final class FeederReader {
    private static final String MAGIC = "gridgauge-feeder";
    private static final String VERSION = "1";

    /** A feeder file's first statement. */
    public static final String HEADER = MAGIC + " " + VERSION;

    private static final Pattern HEADER_LINE =
            Pattern.compile("^\\h*+" + MAGIC, Pattern.MULTILINE | Pattern.CASE_INSENSITIVE);

    private boolean headerSeen;
    private Network.@Nullable Builder network;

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
        return reader.network.build();
    }

    private void accept(Statement statement) {
        String keyword = statement.word("the kind of statement").toLowerCase(Locale.ROOT);
        if (!headerSeen) {
            checkHeader(keyword, statement);
            headerSeen = true;
        } else if (network != null) {
            add(network, keyword, statement);
        } else if (keyword.equals("network")) {
            network = Network.builder(statement.word("the network's name"), statement.number("base_mva", 1));
        } else {
            throw new InputException("the second statement must be 'network NAME'");
        }
    }

    private static void checkHeader(String keyword, Statement statement) {
        if (!keyword.equals(MAGIC)) {
            throw new InputException("a feeder file starts with '" + HEADER + "'");
        }
        String version = statement.word("the format's version");
        if (!version.equals(VERSION)) {
            throw new InputException(
                    "the file is of version " + quote(version) + ", and this gridgauge reads version " + VERSION);
        }
    }

    private static void add(Network.Builder network, String keyword, Statement s) {
        switch (keyword) {
            case "bus" -> network.add(bus(s));
            case "line" -> network.add(new BranchStatement(network, s).line());
            case "switch" -> network.add(new BranchStatement(network, s).busSwitch());
            case "transformer" -> network.add(new BranchStatement(network, s).transformer());
            case "disconnector" -> network.add(disconnector(s));
            case "source" ->
                network.add(new Appliance.Source(
                        s.word("the bus"), s.number("vm_pu", 1), s.number("va_deg", 0), impedance(s)));
            case "load" -> network.add(new Appliance.Load(s.word("the bus"), mw(s), mvar(s), dependence(s)));
            case "generator" -> network.add(generator(s));
            case "shunt" -> network.add(new Appliance.Shunt(s.word("the bus"), mw(s), mvar(s)));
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

    private static Disconnector disconnector(Statement s) {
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
