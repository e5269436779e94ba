package io.gridgauge.formats.internal.scada;

import io.gridgauge.formats.internal.table.Cells;
import java.util.List;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The parts of a column's heading, and the headings that point maps share with files of readings. */
public final class Headings {
    public static final List<String> TAG = Role.TAG.usualHeadings();
    public static final List<String> BUS = Role.BUS.usualHeadings();
    public static final List<String> BRANCH = Role.BRANCH.usualHeadings();
    public static final List<String> QUANTITY = Role.QUANTITY.usualHeadings();
    public static final List<String> SIGMA = Role.SIGMA.usualHeadings();

    private static final int MAX_CHARS = 1000;
    private static final Pattern NOTED =
            Pattern.compile("(.*\\S)(?:\\s*[(\\[]([^()\\[\\]]+)[)\\]]|\\s+(?:in|en)\\s+(\\S+))");
    private static final Pattern LAST_WORD = Pattern.compile("(.+)[ _](\\p{L}{2,5})");

    private static final Set<String> REMARKS =
            Set.of(("description descriptor comment comments note notes remark remarks"
                            + " name annotated annotation reason detail beschreibung bezeichnung bemerkung kommentar"
                            + " commentaire libelle descripcion comentario descrizione omschrijving")
                    .split(" "));

    private Headings() {}

    /** Whether a column is there for people only. */
    public static boolean isRemark(String heading) {
        return REMARKS.contains(Cells.keyword(heading));
    }

    /** The heading without its {@link #note}. */
    public static String stem(String heading) {
        return split(heading)[0];
    }

    /** What is added to a name, such as a unit or a zone: {@code kWh} in {@code Value (kWh)} or {@code value_kwh}. */
    public static String note(String heading) {
        return split(heading)[1];
    }

    /** The unit that a heading is, or has as its note; otherwise nothing. */
    public static String unit(String heading) {
        if (heading.length() > 1 && StatedUnits.isUnit(heading)) {
            return heading;
        }
        return StatedUnits.isUnit(note(heading)) ? note(heading) : "";
    }

    private static String[] split(String heading) {
        if (heading.length() <= MAX_CHARS) {
            Matcher noted = NOTED.matcher(heading);
            if (noted.matches()) {
                return new String[] {
                    noted.group(1), noted.group(noted.group(2) == null ? 3 : 2).strip()
                };
            }
            Matcher last = LAST_WORD.matcher(heading);
            if (last.matches()
                    && (StatedUnits.isUnit(last.group(2)) || last.group(2).equalsIgnoreCase("utc"))) {
                return new String[] {last.group(1), last.group(2)};
            }
        }
        return new String[] {heading, ""};
    }
}
