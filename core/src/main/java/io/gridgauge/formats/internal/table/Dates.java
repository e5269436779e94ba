package io.gridgauge.formats.internal.table;

import io.gridgauge.formats.internal.table.Dialect.DateOrder;
import java.time.DateTimeException;
import java.time.LocalDate;
import java.time.Month;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Reads one file's dates, and learns the order of day and month from the first date that shows it. */
final class Dates {
    static final LocalDate SPREADSHEET_DAY_ZERO = LocalDate.of(1899, 12, 30);

    private static final Pattern SPREADSHEET_DAY = Pattern.compile("[3-6]\\d{4}");
    private static final Pattern COMPACT = Pattern.compile("(\\d{4})(\\d\\d)(\\d\\d)");
    private static final Pattern NUMERIC = Pattern.compile("(\\d{1,4})([-/.]) ?(\\d\\d?)\\2 ?(\\d{1,4})\\.?");
    private static final String WEEKDAY = "(?:(?:MON|TUE|WED|THU|FRI|SAT|SUN)[A-Z]*,? )?";
    private static final String DAY = "(?<day>\\d\\d?)(?:ST|ND|RD|TH|\\.)?";
    private static final String MONTH = "(?<month>[A-Z]{3,9})\\.?";
    private static final String YEAR = "(?<year>\\d{4}|\\d\\d)";
    private static final Pattern[] WITH_MONTH_NAME = {
        Pattern.compile(WEEKDAY + DAY + "[-/ ]?" + MONTH + ",?[-/ ]?" + YEAR),
        Pattern.compile(WEEKDAY + MONTH + "[-/ ]" + DAY + ",?[-/ ]" + YEAR),
        Pattern.compile(YEAR + "[-/ ]" + MONTH + "[-/ ]" + DAY)
    };
    private static final int MONTHS = 12;

    private @Nullable DateOrder order;

    Dates(@Nullable DateOrder stated) {
        this.order = stated;
    }

    /**
     * The date in a text of upper case.
     *
     * @throws Ambiguity for a date like 01/02/2025 while the order is not known
     * @throws DateTimeException if it is no date
     */
    LocalDate parse(String text) {
        Matcher date = NUMERIC.matcher(text);
        if (date.matches()) {
            return numeric(date);
        }
        if (date.usePattern(COMPACT).matches()) {
            return of(date.group(1), Integer.parseInt(date.group(2)), date.group(3));
        }
        if (date.usePattern(SPREADSHEET_DAY).matches()) {
            return SPREADSHEET_DAY_ZERO.plusDays(Integer.parseInt(text));
        }
        for (Pattern spelling : WITH_MONTH_NAME) {
            if (date.usePattern(spelling).matches()) {
                return of(date.group("year"), month(date.group("month")), date.group("day"));
            }
        }
        throw new DateTimeException("write it like 2025-06-02T00:15:00Z, or give its pattern with --time-format");
    }

    private LocalDate numeric(Matcher date) {
        String first = date.group(1);
        String second = date.group(3);
        String third = date.group(4);
        return switch (first.length() > 2 ? DateOrder.YMD : orderOf(date)) {
            case YMD -> of(first, Integer.parseInt(second), third);
            case DMY -> of(third, Integer.parseInt(second), first);
            case MDY -> of(third, Integer.parseInt(first), second);
        };
    }

    private DateOrder orderOf(Matcher date) {
        int first = Integer.parseInt(date.group(1));
        int second = Integer.parseInt(date.group(3));
        boolean fullYear = date.group(4).length() > 2;
        if (order == null && (date.group(2).equals(".") || (first > MONTHS && fullYear))) {
            order = DateOrder.DMY;
        } else if (order == null && second > MONTHS) {
            order = DateOrder.MDY;
        } else if (order == null && first == second && fullYear) {
            return DateOrder.DMY;
        }
        if (order == null) {
            throw new Ambiguity("the order of day and month in '" + date.group()
                    + "' is not clear; say it with --date-order dmy, mdy or ymd");
        }
        return order;
    }

    private static int month(String name) {
        for (Month month : Month.values()) {
            if (month.name().startsWith(name)) {
                return month.getValue();
            }
        }
        throw new DateTimeException("'" + name.toLowerCase(Locale.ROOT) + "' is not the English name of a month");
    }

    /** Two-digit years run from 1970 to 2069. */
    private static LocalDate of(String yearDigits, int month, String day) {
        int year = Integer.parseInt(yearDigits);
        if (yearDigits.length() % 2 != 0) {
            throw new DateTimeException("a year has two or four digits");
        }
        int century = yearDigits.length() > 2 ? 0 : year < 70 ? 2000 : 1900;
        return LocalDate.of(century + year, month, Integer.parseInt(day));
    }
}
