package io.gridgauge.readings;

import java.util.Locale;
import java.util.Set;

/** The spellings of a reading's quality flag, shared by files and JSON records. */
public final class Quality {
    /** 192 is the good code of OPC DA. Zero is left out: it is good in OPC UA and bad in OPC DA. */
    private static final Set<String> GOOD = Set.of("", "good", "ok", "valid", "true", "192");

    private Quality() {}

    /** Whether the flag, in any letter case, says that the value can be used. An empty flag does. */
    public static boolean isGood(String flag) {
        return GOOD.contains(flag.strip().toLowerCase(Locale.ROOT));
    }
}
