package io.gridgauge.readings.internal.combining;

import io.gridgauge.readings.internal.Note;
import java.math.BigDecimal;
import java.math.MathContext;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.Collectors;

/** Gathers what is amiss in the readings that one step takes in, as one note for each problem. */
public final class Notes {
    private static final int MOST_NAMED = 3;
    private static final MathContext DIGITS = new MathContext(4);

    /** What can be amiss, with what is done about it and what settles it. */
    public enum Problem {
        ROOT_THREE_LOW(
                Note.Kind.WRONG_UNIT,
                "voltages that are too low by the root of 3 were left out",
                "are they phase to neutral? Use vln_kv or vln_v, or give the phase"),
        ROOT_THREE_HIGH(
                Note.Kind.WRONG_UNIT,
                "voltages that are too high by the root of 3 were left out",
                "are they line to line? Use vm_kv or vm_v, with no phase or one such as ab"),
        REGISTER(
                Note.Kind.WRONG_UNIT,
                "powers that only ever rise, far above the nameplates, were left out",
                "is each a cumulative register? Map it as p_kwh or q_kvarh, with register set to yes"),
        LONE_POWER_FACTOR(
                Note.Kind.WRONG_UNIT,
                "power factors with no active or apparent power at their point were left out",
                "beside a current, use phi_deg"),
        DISAGREEMENT(
                Note.Kind.MISMATCH,
                "readings of one point disagree far beyond their sigmas, and were left out",
                "if they are phases, give each its phase; if they add up, set part to yes in the point map"),
        PHASE_LIMIT(
                Note.Kind.MISMATCH,
                "a phase is outside its voltage limits",
                "the network is balanced, so the estimate shows only the mean of the phases");

        private final Note.Kind kind;
        private final String fault;
        private final String remedy;

        Problem(Note.Kind kind, String fault, String remedy) {
            this.kind = kind;
            this.fault = fault;
            this.remedy = remedy;
        }
    }

    private final Map<Problem, SortedMap<Integer, String>> subjects = new EnumMap<>(Problem.class);

    /** Names what has a problem. Of several calls for one key, as for late steps and then the newest, the last counts. */
    public void add(Problem problem, int key, String subject) {
        subjects.computeIfAbsent(problem, any -> new TreeMap<>()).put(key, subject);
    }

    /** The notes so far, which are then forgotten. */
    public List<Note> drain() {
        if (subjects.isEmpty()) {
            return List.of();
        }
        List<Note> notes = subjects.entrySet().stream()
                .map(each -> note(each.getKey(), each.getValue()))
                .toList();
        subjects.clear();
        return notes;
    }

    static String number(double value) {
        return BigDecimal.valueOf(value).round(DIGITS).stripTrailingZeros().toPlainString();
    }

    private static Note note(Problem problem, SortedMap<Integer, String> subjects) {
        String named = subjects.values().stream().limit(MOST_NAMED).collect(Collectors.joining("; "));
        String more = subjects.size() > MOST_NAMED ? "; and " + (subjects.size() - MOST_NAMED) + " more" : "";
        return new Note(problem.kind, problem.fault + " (" + named + more + "): " + problem.remedy);
    }
}
