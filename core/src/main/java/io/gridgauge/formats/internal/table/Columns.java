package io.gridgauge.formats.internal.table;

import io.gridgauge.grid.InputException;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;

/** Finds a header's columns by name, whatever their case and punctuation, and knows which are left over. */
public final class Columns {
    private final List<String> headings;
    private final List<String> keywords;
    private final BitSet taken = new BitSet();

    public Columns(List<String> headings) {
        this.headings = headings;
        this.keywords = headings.stream().map(Cells::keyword).toList();
    }

    public boolean has(List<String> names) {
        return names.stream().anyMatch(keywords::contains);
    }

    /** The column of the first of these names that is there, or -1. */
    public int take(List<String> names) {
        for (String name : names) {
            int column = keywords.indexOf(name);
            if (column != keywords.lastIndexOf(name)) {
                throw new InputException("there are two columns named " + Cells.quoted(headings.get(column)));
            }
            if (column >= 0) {
                taken.set(column);
                return column;
            }
        }
        return -1;
    }

    /** The columns with a heading that have not been taken. */
    public List<Integer> rest() {
        List<Integer> rest = new ArrayList<>();
        for (int column = 0; column < headings.size(); column++) {
            if (!taken.get(column) && !headings.get(column).isEmpty()) {
                rest.add(column);
            }
        }
        return rest;
    }

    public String heading(int column) {
        return headings.get(column);
    }
}
