package io.gridgauge.readings;

import java.util.Locale;
import java.util.Set;
import java.util.regex.Pattern;

/** The spellings of a reading's quality flag, shared by files and JSON records. */
public final class Quality {
    private static final Set<String> GOOD = Set.of(("good,ok,valid,true,yes,192,normal,actual,measured,"
                    + "gut,gültig,gueltig,wahr,wahrer wert,gemessen,bon,bonne,valide,vrai,réel,mesuré,"
                    + "bueno,buena,válido,valido,real,buono,buona,reale,bom,boa,goed,geldig")
            .split(","));

    /**
     * The good codes of OPC DA and Ignition, 192 to 219, and names such as {@code Good_LocalOverride} or {@code Good
     * (192)}. Zero is left out: it is good in OPC UA and bad in OPC DA.
     */
    private static final Pattern OPC_GOOD = Pattern.compile("(?:19[2-9]|2[01]\\d)(?:\\.0+)?|good(?![_ ]?no_? ?data).*");

    private Quality() {}

    /** Whether the flag, in any letter case, says that the value can be used. An empty flag does. */
    public static boolean isGood(String flag) {
        String code = flag.strip().toLowerCase(Locale.ROOT);
        return code.isEmpty() || GOOD.contains(code) || OPC_GOOD.matcher(code).matches();
    }
}
