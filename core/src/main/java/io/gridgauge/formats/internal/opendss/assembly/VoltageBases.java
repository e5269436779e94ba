package io.gridgauge.formats.internal.opendss.assembly;

import io.gridgauge.formats.internal.opendss.commands.ObjectClass;
import io.gridgauge.formats.internal.opendss.elements.CircuitSnapshot;
import io.gridgauge.formats.internal.opendss.script.SourceLine;
import java.util.Comparator;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.stream.DoubleStream;

/**
 * Gives each bus its nominal voltage. As in OpenDSS, that is the listed base nearest to its voltage without load. Where
 * OpenDSS would have no base, or one that is far off, it is the rating of whatever feeds the bus.
 */
final class VoltageBases {
    /** A base that differs from the rating by more than this factor cannot be meant for it. */
    private static final double FAR = 1.25;

    private VoltageBases() {}

    /** By bus, in kV between lines. */
    static Map<String, Double> of(CircuitSnapshot snapshot, NetworkAssembly assembly) {
        Optional<SourceLine> calculation = snapshot.circuit().baseCalculation();
        CircuitSnapshot then = calculation
                .map(SourceLine::order)
                .filter(moment -> moment < snapshot.moment())
                .map(snapshot::at)
                .orElse(snapshot);
        double[] listed = (then.options().basesKv().count() > 0 ? then : snapshot)
                .options()
                .basesKv()
                .toArray();
        Map<String, Double> unloaded = calculation.isEmpty()
                        || listed.length < 2
                        || then.enabled(ObjectClass.VSOURCE).findAny().isEmpty()
                ? Map.of()
                : new NetworkAssembly(then, "bases").withoutLoad().noLoadKv();
        Map<String, Double> rated = assembly.ratedKv();
        double highest = rated.values().stream().mapToDouble(kv -> kv).max().orElse(1);
        Map<String, Double> bases = new HashMap<>();
        for (String bus : assembly.buses()) {
            double rating = rated.getOrDefault(bus, highest);
            double base = nearest(listed, unloaded.getOrDefault(bus, rating));
            if (isFar(base, rating)) {
                base = nearest(listed, rating);
            }
            if (isFar(base, rating)) {
                base = rating;
                if (listed.length > 0 && rated.containsKey(bus)) {
                    snapshot.remark(
                            "bus " + bus, "no listed voltage base is near its rated voltage, so that is its base");
                }
            }
            bases.put(bus, snapshot.circuit().statedBasesKv().getOrDefault(bus, base));
        }
        return bases;
    }

    static boolean isFar(double kv, double from) {
        return !(kv < FAR * from && from < FAR * kv);
    }

    /** NaN if there is none. */
    private static double nearest(double[] listed, double kv) {
        return DoubleStream.of(listed)
                .boxed()
                .min(Comparator.comparingDouble(base -> Math.abs(1 - kv / base)))
                .orElse(Double.NaN);
    }
}
