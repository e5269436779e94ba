package io.gridgauge.cli.internal.check;

import static io.gridgauge.cli.internal.check.CheckReport.figure;

import io.gridgauge.formats.internal.CsvLines;
import io.gridgauge.formats.internal.scada.StatedUnits;
import io.gridgauge.grid.Network;
import io.gridgauge.readings.Point;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import io.gridgauge.readings.Quantity.Dimension;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Drafts a point map from an export's tags: the place from a network's id among a tag's words, and the quantity from
 * a stated unit or such a word. What neither shows is left empty, so that the map is refused until it is filled in.
 */
public final class PointMapDraft {
    private static final String HEADER =
            "tag,bus,branch,quantity,sign,phase,part,interval,stamp,register,description\n";
    private static final int MAX_WORDS_IN_ID = 4;
    private static final Set<String> IMPORT = Set.of("imp", "import", "delivered", "bezug");
    private static final Set<String> EXPORT = Set.of("exp", "export", "received", "einspeisung", "pv", "gen");
    private static final Set<String> PHASES = Set.of("l1", "l2", "l3");

    private final @Nullable Network network;
    private final Map<String, String> busByWords = new HashMap<>();
    private final Map<String, String> branchByWords = new HashMap<>();
    private final CsvLines rows = new CsvLines();

    private PointMapDraft(@Nullable Network network) {
        this.network = network;
        if (network != null) {
            network.buses().subList(0, network.publishedBusCount()).forEach(bus -> index(bus.id(), busByWords));
            network.branches().forEach(branch -> index(branch.id(), branchByWords));
            network.disconnectors().forEach(each -> index(each.id(), branchByWords));
        }
    }

    /** A CSV file with a row for each tag of the survey that {@code points} lacks. */
    public static String of(ExportSurvey survey, @Nullable Network network, PointMap points) {
        PointMapDraft draft = new PointMapDraft(network);
        Set<Point> done = new HashSet<>();
        survey.allSeries(points).stream()
                .filter(series ->
                        series.mapped() == null && done.add(series.key().point()))
                .forEachOrdered(draft::add);
        return HEADER + draft.rows.take();
    }

    private void add(SurveyedSeries series) {
        String tag = ((Point.Tag) series.key().point()).name();
        List<String> words = words(tag);
        SeriesSummary raw = series.raw();
        String bus = find(words, busByWords);
        String phase = words.stream().filter(PHASES::contains).findFirst().orElse("");
        // L1 may be a line, and in a network of numbered elements one id is of both a bus and a branch.
        String named = find(words, branchByWords);
        String branch = named.equals(bus) || (!bus.isEmpty() && named.equalsIgnoreCase(phase)) ? "" : named;
        Optional<Quantity> quantity =
                quantity(series, words, branch).map(found -> onBus(found, raw.typical(), bus, phase));
        boolean energy = quantity.filter(Quantity::isEnergy).isPresent();
        boolean register = energy && raw.keepsRising();
        boolean power = energy
                || quantity.map(Quantity::dimension)
                        .filter(kind -> kind == Dimension.ACTIVE_POWER || kind == Dimension.REACTIVE_POWER)
                        .isPresent();
        boolean exports = !Collections.disjoint(words, EXPORT);
        boolean consumption =
                power && !bus.isEmpty() && branch.isEmpty() && !exports && raw.typical() > 0 && !isSupply(bus);
        Optional<Duration> interval = Optional.ofNullable(series.stated().interval())
                .or(raw::cadence)
                .filter(length -> !register && (energy || series.stated().stampedAtEnd()));

        rows.text(tag).text(bus).text(branch).text(quantity.map(Quantity::label).orElse(""));
        rows.text(consumption ? "-1" : "").text(branch.equalsIgnoreCase(phase) ? "" : phase.toUpperCase(Locale.ROOT));
        rows.text(power && (exports || !Collections.disjoint(words, IMPORT)) ? "yes" : "");
        rows.text(interval.map(CheckReport::figure).orElse(""));
        rows.text(interval.isPresent() && series.stated().stampedAtEnd() ? "end" : "")
                .text(register ? "yes" : "");
        rows.text("Guessed. "
                        + (raw.count() == 0
                                ? "No values"
                                : ("From " + figure(raw.min()) + " to " + figure(raw.max()) + " "
                                                + series.stated().unit())
                                        .strip()))
                .endLine();
    }

    private static Optional<Quantity> quantity(SurveyedSeries series, List<String> words, String branch) {
        List<String> lastFirst = new ArrayList<>(words);
        Collections.reverse(lastFirst);
        SeriesSummary raw = series.raw();
        boolean binary = Stream.of(raw.min(), raw.max()).allMatch(value -> value == 0 || value == 1);
        // A lone A is as likely to be a phase as amperes.
        return Stream.concat(
                        Stream.of(series.stated().unit()), lastFirst.stream().filter(word -> !word.equals("a")))
                .flatMap(word -> StatedUnits.quantityIn(word).stream())
                .findFirst()
                .or(() -> binary && !branch.isEmpty() ? Optional.of(Quantity.CLOSED) : Optional.empty());
    }

    /** A voltage without a phase is to neutral if that brings it nearer to its bus's nominal one. */
    private Quantity onBus(Quantity quantity, double typical, String bus, String phase) {
        if (network == null || bus.isEmpty() || !phase.isEmpty() || quantity.dimension() != Dimension.VOLTAGE) {
            return quantity;
        }
        double pu = typical
                * quantity.factor()
                / 1000
                / network.buses().get(network.busIndex(bus)).nominalKv();
        boolean toNeutral = Math.abs(pu * Math.sqrt(3) - 1) < Math.abs(pu - 1);
        return !toNeutral ? quantity : quantity == Quantity.VM_V ? Quantity.VLN_V : Quantity.VLN_KV;
    }

    private boolean isSupply(String bus) {
        return network != null
                && !bus.isEmpty()
                && network.nameplate(network.busIndex(bus)).connected()
                && network.nameplate(network.busIndex(bus)).load().re() == 0;
    }

    /** The one id that the longest run of these words spells; nothing if there is none, or several. */
    private static String find(List<String> words, Map<String, String> idByWords) {
        for (int length = Math.min(MAX_WORDS_IN_ID, words.size()); length > 0; length--) {
            Set<String> found = new HashSet<>();
            for (int start = 0; start + length <= words.size(); start++) {
                String id = idByWords.get(String.join(" ", words.subList(start, start + length)));
                if (id != null) {
                    found.add(id);
                }
            }
            if (!found.isEmpty()) {
                return found.size() == 1 ? found.iterator().next() : "";
            }
        }
        return "";
    }

    private static void index(String id, Map<String, String> idByWords) {
        idByWords.merge(String.join(" ", words(id)), id, (one, other) -> "");
    }

    private static List<String> words(String text) {
        return List.of(text.toLowerCase(Locale.ROOT).split("[^\\p{L}\\p{N}]+"));
    }
}
