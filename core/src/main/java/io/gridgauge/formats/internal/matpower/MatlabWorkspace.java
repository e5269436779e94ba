package io.gridgauge.formats.internal.matpower;

import io.gridgauge.grid.InputException;
import java.util.LinkedHashMap;
import java.util.Map;

/** A script's variables, with struct fields under dotted names, and its allowance of work and memory. */
final class MatlabWorkspace {
    private static final int MAX_VARIABLES = 1000;

    /** Every number that a script writes out or computes counts, so this bounds its time as well as its memory. */
    private static final long MAX_NUMBERS = 8_000_000;

    private final Map<String, Matrix> variables = new LinkedHashMap<>();

    /** Variables that could not be worked out, with the reason. That is a fault only if they turn out to be needed. */
    private final Map<String, InputException> unknown = new LinkedHashMap<>();

    private long numbers;

    Map<String, Matrix> variables() {
        return variables;
    }

    Map<String, InputException> unknown() {
        return unknown;
    }

    void put(String name, Matrix value) {
        unknown.remove(name);
        variables.put(name, value);
        requireRoom();
    }

    /** Gives up on a variable. The first reason is kept. */
    void forget(String name, InputException reason) {
        variables.remove(name);
        unknown.putIfAbsent(name, reason);
        requireRoom();
    }

    private void requireRoom() {
        if (variables.size() + unknown.size() > MAX_VARIABLES) {
            throw new InputException("a case file has at most " + MAX_VARIABLES + " variables");
        }
    }

    /** Accounts for numbers before room is made for them. */
    void spend(double count) {
        if (!(count <= (double) (MAX_NUMBERS - numbers))) {
            throw new InputException("a case file may hold and compute at most " + MAX_NUMBERS + " numbers");
        }
        numbers += (long) count;
    }
}
