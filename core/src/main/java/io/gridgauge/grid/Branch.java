package io.gridgauge.grid;

import io.gridgauge.grid.internal.model.Require;
import org.jspecify.annotations.Nullable;

/** Whatever joins two buses. */
public sealed interface Branch {
    String id();

    /** The id of the bus at the from end. */
    String from();

    /** The id of the bus at the to end. */
    String to();

    PiSection section();

    Rating rating();

    /** Whether the branch is in service until a reading says otherwise. An open branch is open at both ends. */
    boolean closed();

    /** The id of the bus at that end. */
    default String bus(End end) {
        return end == End.FROM ? from() : to();
    }

    /** A line, a cable or a plain impedance. */
    record Line(String id, String from, String to, PiSection section, Rating rating, boolean closed) implements Branch {
        public Line {
            Require.id(id);
        }

        /** A closed line with neither charging nor a rating. */
        public static Line of(String id, String from, String to, double rPu, double xPu) {
            return new Line(id, from, to, PiSection.of(new Complex(rPu, xPu), Complex.ZERO), Rating.NONE, true);
        }
    }

    /** A switch between two buses. */
    record Switch(String id, String from, String to, PiSection section, Rating rating, boolean closed)
            implements Branch {
        public Switch {
            Require.id(id);
        }

        /** A switch with neither impedance nor a rating. */
        public static Switch of(String id, String from, String to, boolean closed) {
            return new Switch(id, from, to, PiSection.IDEAL, Rating.NONE, closed);
        }
    }

    /**
     * A section between two ideal transformers.
     *
     * @param fromRatio the from winding's rated voltage over its bus's nominal voltage, at the neutral tap
     * @param toRatio the same for the to winding
     * @param shiftDeg the angle by which the to side lags
     */
    record Transformer(
            String id,
            String from,
            String to,
            PiSection section,
            Rating rating,
            boolean closed,
            double fromRatio,
            double toRatio,
            double shiftDeg,
            @Nullable TapChanger tapChanger)
            implements Branch {
        public Transformer {
            Require.id(id);
            Require.within("the winding's voltage over its bus's", fromRatio, 0.01, 100);
            Require.within("the winding's voltage over its bus's", toRatio, 0.01, 100);
            Require.finite("the phase shift", shiftDeg);
        }
    }
}
