package io.gridgauge.formats.internal.opendss.script;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;

/**
 * Commands, options or a class's properties, in OpenDSS's order. The order decides what an abbreviation means, and where
 * a value without a name goes.
 */
public final class Vocabulary {
    private final List<String> words = new ArrayList<>();
    private final Map<String, Integer> positions = new HashMap<>();
    private final Set<String> inert = new HashSet<>();

    /** Takes words separated by white space. Those in parentheses cannot change a snapshot of the circuit. */
    public Vocabulary(String listing) {
        boolean inParentheses = false;
        for (String entry : listing.strip().split("\\s+", -1)) {
            String word = entry.replace("(", "").replace(")", "");
            inParentheses |= entry.startsWith("(");
            if (inParentheses) {
                inert.add(word);
            }
            inParentheses &= !entry.endsWith(")");
            for (int length = 1; length < word.length(); length++) {
                positions.putIfAbsent(word.substring(0, length), words.size());
            }
            positions.put(word, words.size());
            words.add(word);
        }
    }

    /** The position of the word itself, or else of the first that starts so; -1 if there is none. */
    public int position(String abbreviation) {
        return positions.getOrDefault(abbreviation, -1);
    }

    /** The word at a position; empty if there is none. */
    public String word(int position) {
        return position >= 0 && position < words.size() ? words.get(position) : "";
    }

    /** The whole word; empty if there is none. */
    public String expand(String abbreviation) {
        return word(position(abbreviation));
    }

    public boolean isInert(String word) {
        return inert.contains(word);
    }
}
