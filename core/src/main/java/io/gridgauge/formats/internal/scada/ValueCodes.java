package io.gridgauge.formats.internal.scada;

import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.readings.Codes;
import io.gridgauge.readings.Quality;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** A source's quality codes, and the words that it sends in place of a number. Immutable. */
public final class ValueCodes {
    /** The codes that need no setting. */
    public static final ValueCodes USUAL = new ValueCodes(Map.of(), Set.of(), Map.of());

    /** As keywords: spreadsheets' errors and empty values, then the system digital states of PI. */
    private static final Set<String> NO_VALUE = words("""
            na nv nd null none nil missing value wert valeur valor valore div0 ref num name error err fehler
            bad badinput baddata badoutput badtotal badquality badlabdata badnarg nodata nogooddata nosample noresult
            nolabdata iotimeout commfail commfailure intfshut shutdown scanoff scantimeout ptcreated calcfailed calcoff
            calcoverflw calctimeout calccrash notconnect notconnected configure overrange underrange overuceu underlceu
            outofserv outofservice offscan unitdown equipfail arcoffline failed invaliddata invalidfloat invalidpoint
            settobad doubtful substituted inpoutrange overflowst accessdenied tagnotfound dcsfailed snapfix""");

    private static final Set<String> CLOSED = words("""
            closed close on true ein geschlossen wahr ferme vrai cerrado verdadero chiuso vero fechado gesloten""");
    private static final Set<String> OPEN = words("""
            open opened off false aus offen falsch ouvert faux abierto falso aperto aberto""");

    /** A switch on its way, or whose two contacts disagree. */
    private static final Set<String> NEITHER_STATE = words("intermediate intransit transit indeterminate badstate");

    private static final Pattern PLAINLY_BAD = Pattern.compile(
            "(?:bad|uncertain|error|invalid|questionable|suspect|stale|fail|ungultig|gestort|schlecht|mauvais).*|false|no");
    private static final Pattern ZERO_FRACTION = Pattern.compile("(?<=\\d)[.,]0+$");

    private final Map<String, Boolean> qualities;
    private final Set<String> placeholders;
    private final Map<String, Double> states;

    private ValueCodes(Map<String, Boolean> qualities, Set<String> placeholders, Map<String, Double> states) {
        this.qualities = qualities;
        this.placeholders = placeholders;
        this.states = states;
    }

    /** Whether a value with this quality code can be used. An empty code is good. */
    public boolean isGood(String code) {
        return isGood(code, Codes.USUAL);
    }

    /** The same, where the point map's codes decide what these leave open. */
    public boolean isGood(String code, Codes ofMap) {
        Boolean stated = qualities.isEmpty() ? null : qualities.get(normalised(code));
        return stated == null ? ofMap.isGood(code) : stated;
    }

    /** Whether a code counts as bad only because nothing says that it is good. */
    public boolean isUnknown(String code) {
        String keyword = Cells.keyword(code);
        return !qualities.containsKey(normalised(code))
                && !Quality.isGood(code)
                && !PLAINLY_BAD.matcher(keyword).matches()
                && !NO_VALUE.contains(keyword);
    }

    /** Whether this stands where a value is lacking: nothing, a placeholder or a historian's digital state. */
    public boolean isNoValue(String text) {
        if (text.isEmpty() || (!placeholders.isEmpty() && placeholders.contains(normalised(text)))) {
            return true;
        }
        if (endsInDigit(text) || states.containsKey(normalised(text))) {
            return false;
        }
        String keyword = Cells.keyword(text);
        // Dashes and the like stand for nothing, but a byte that could not be decoded may have been anything.
        return text.indexOf('\uFFFD') < 0
                && (keyword.isEmpty() || NO_VALUE.contains(keyword) || NEITHER_STATE.contains(keyword));
    }

    /** The number that a word such as {@code closed} stands for, or null if it is no such word. */
    public @Nullable Double state(String text) {
        Double stated = states.isEmpty() ? null : states.get(normalised(text));
        if (stated != null || text.isEmpty() || endsInDigit(text)) {
            return stated;
        }
        String keyword = Cells.keyword(text);
        return CLOSED.contains(keyword) ? Double.valueOf(1) : OPEN.contains(keyword) ? Double.valueOf(0) : null;
    }

    /** Whether the user has given this word its number. */
    public boolean isStated(String word) {
        return states.containsKey(normalised(word));
    }

    ValueCodes withQuality(List<String> codes, boolean good) {
        Map<String, Boolean> more = new HashMap<>(qualities);
        codes.forEach(code -> more.put(normalised(code), good));
        return new ValueCodes(more, placeholders, states);
    }

    ValueCodes withPlaceholder(String text) {
        Set<String> more = new HashSet<>(placeholders);
        more.add(normalised(text));
        return new ValueCodes(qualities, more, states);
    }

    ValueCodes withState(String word, double value) {
        Map<String, Double> more = new HashMap<>(states);
        more.put(normalised(word), value);
        return new ValueCodes(qualities, placeholders, more);
    }

    /** Tables turn the code 0 into 0.0. */
    private static String normalised(String code) {
        return ZERO_FRACTION.matcher(code.strip().toLowerCase(Locale.ROOT)).replaceFirst("");
    }

    private static boolean endsInDigit(String text) {
        return Character.isDigit(text.charAt(text.length() - 1));
    }

    private static Set<String> words(String text) {
        return Set.of(text.split("\\s+"));
    }
}
