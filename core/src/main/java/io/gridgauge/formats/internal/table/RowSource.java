package io.gridgauge.formats.internal.table;

import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** The rows of delimited text or of a sheet, each as its trimmed cells up to the last that is not empty. */
interface RowSource {
    /**
     * The next row, while the header is still sought; null at the end. Text is split by the delimiter that makes a
     * header of it, if any does, and that delimiter then holds for {@link #next}.
     */
    @Nullable
    List<String> nextAboveData(Predicate<List<String>> isHeader);

    /** The next row below the header; null at the end. */
    @Nullable
    List<String> next();

    /** Where the current row starts, as {@code line 3}. */
    String position();

    /** The delimiter, or a comma for a sheet. */
    char delimiter();
}
