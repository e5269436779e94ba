package io.gridgauge.formats.internal.scada;

import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.formats.internal.table.Dialect;
import io.gridgauge.grid.InputException;
import java.nio.charset.Charset;
import java.time.DateTimeException;
import java.time.ZoneId;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/**
 * What the user has said about a source of readings, in flags or in a {@link ProfileFile}: the names of its columns or
 * JSON fields, its codes, and how it spells times and numbers. Immutable.
 *
 * @param columns the columns that were given a role
 * @param ignored the headings, as keywords, of columns that are known not to matter
 * @param sheets the sheets of a workbook, or the members of an archive, that are read; all, if there are none
 */
public record SourceProfile(
        List<NamedColumn> columns, List<String> ignored, ValueCodes codes, Dialect dialect, List<String> sheets) {

    /** Nothing said: the usual headings and codes, and spellings as the file shows them. */
    public static final SourceProfile DEFAULTS = of(Dialect.DETECT);

    /** A column, by its heading as the user wrote it. */
    public record NamedColumn(Role role, String heading) {}

    public static SourceProfile of(Dialect dialect) {
        return new SourceProfile(List.of(), List.of(), ValueCodes.USUAL, dialect, List.of());
    }

    /**
     * This profile with one more setting. The names are those of the flags, without the dashes; {@code --column
     * time=Zeit} is {@code column.time}, and {@code --state EIN=1} is {@code state.EIN}.
     *
     * @throws InputException if there is no such setting, or the value does not suit it
     */
    public SourceProfile with(String setting, String value) {
        String[] parts = setting.split("\\.", 2);
        String key = parts.length == 2 ? parts[0] + "." : setting;
        String of = parts[parts.length - 1].strip();
        if (value.isBlank()) {
            throw new InputException(setting + " needs a value");
        }
        return switch (key.toLowerCase(Locale.ROOT)) {
            case "column." ->
                new SourceProfile(
                        plus(columns, new NamedColumn(Role.parse(of), value)), ignored, codes, dialect, sheets);
            case "ignore-column" ->
                new SourceProfile(columns, plus(ignored, Cells.keyword(value)), codes, dialect, sheets);
            case "good-quality" -> with(codes.withQuality(list(value), true));
            case "bad-quality" -> with(codes.withQuality(list(value), false));
            case "no-value" -> with(codes.withPlaceholder(value));
            case "state." -> with(codes.withState(of, parsed(setting, value, Double::valueOf)));
            case "sheet" -> new SourceProfile(columns, ignored, codes, dialect, plus(sheets, value));
            default -> new SourceProfile(columns, ignored, codes, dialectWith(key, value), sheets);
        };
    }

    /** This profile with each of these settings. */
    public SourceProfile with(Map<String, String> settings) {
        SourceProfile profile = this;
        for (Map.Entry<String, String> setting : settings.entrySet()) {
            profile = profile.with(setting.getKey(), setting.getValue());
        }
        return profile;
    }

    /** The headings that the user gave for a role. If there are any, the usual ones do not count. */
    public List<String> named(Role role) {
        return columns.stream()
                .filter(column -> column.role() == role)
                .map(NamedColumn::heading)
                .toList();
    }

    public boolean ignores(String heading) {
        return ignored.contains(Cells.keyword(heading));
    }

    /** The role of a heading or a field's name, in any case and punctuation: as the user gave it, or else as usual. */
    public Optional<Role> roleOf(String heading) {
        String keyword = Cells.keyword(heading);
        return columns.stream()
                .filter(column -> Cells.keyword(column.heading()).equals(keyword))
                .map(NamedColumn::role)
                .findFirst()
                .or(() -> Arrays.stream(Role.values())
                        .filter(role -> role.usualHeadings().contains(keyword))
                        .filter(role -> named(role).isEmpty() && !ignored.contains(keyword))
                        .findFirst());
    }

    private SourceProfile with(ValueCodes newCodes) {
        return new SourceProfile(columns, ignored, newCodes, dialect, sheets);
    }

    private Dialect dialectWith(String setting, String value) {
        Charset encoding = dialect.encoding();
        Dialect.DecimalMark mark = dialect.decimalMark();
        ZoneId zone = dialect.zone();
        Dialect.DateOrder order = dialect.dateOrder();
        Dialect.RepeatedHour hour = dialect.repeatedHour();
        String format = dialect.timeFormat();
        String constant = value.toUpperCase(Locale.ROOT);
        switch (setting.toLowerCase(Locale.ROOT)) {
            case "encoding" -> encoding = parsed(setting, value, Charset::forName);
            case "decimal" -> mark = parsed(setting, constant, Dialect.DecimalMark::valueOf);
            case "zone" -> zone = parsed(setting, value, ZoneId::of);
            case "date-order" -> order = parsed(setting, constant, Dialect.DateOrder::valueOf);
            case "repeated-hour" -> hour = parsed(setting, constant, Dialect.RepeatedHour::valueOf);
            case "time-format" -> format = value;
            default ->
                throw new InputException("unknown setting " + Cells.quoted(setting) + "; there are column.ROLE,"
                        + " ignore-column, good-quality, bad-quality, no-value, state.WORD, sheet, zone,"
                        + " repeated-hour, date-order, time-format, decimal and encoding");
        }
        return new Dialect(encoding, mark, zone, order, hour, format);
    }

    private static <T> T parsed(String setting, String value, Function<String, T> parser) {
        try {
            return parser.apply(value);
        } catch (IllegalArgumentException | DateTimeException e) {
            throw new InputException(setting + " cannot be " + Cells.quoted(value), e);
        }
    }

    private static List<String> list(String value) {
        return List.of(value.split(","));
    }

    private static <T> List<T> plus(List<T> list, T last) {
        List<T> longer = new ArrayList<>(list);
        longer.add(last);
        return List.copyOf(longer);
    }
}
