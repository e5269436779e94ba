package io.gridgauge.estimation;

import java.time.Instant;
import java.util.Locale;

/**
 * Something that the readings show to be wrong with the network file or with a meter. It is published when raised,
 * again when its value has moved materially, and when cleared. Its kind, element and phase identify it throughout.
 *
 * @param time the start of the step in which it reached this state
 * @param element the id of the branch, capacitor, bus or tag
 * @param phase a conductor's label, or empty
 * @param filed what the file says, in the unit that the kind names; NaN where it names none
 * @param estimated what the readings say
 * @param sigma the standard deviation of {@code estimated}; NaN for a discrete value
 * @param detail the finding in words
 */
public record Finding(
        String feeder,
        Instant time,
        State state,
        Kind kind,
        String element,
        String phase,
        double filed,
        double estimated,
        double sigma,
        String detail) {

    /** Where a finding stands. */
    public enum State {
        RAISED,
        UPDATED,
        CLEARED;

        /** The spelling in tables and records, such as {@code raised}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }

    /** What is wrong, gravest first. */
    public enum Kind {
        /** Buses that are believed live read no voltage. The element is the branch that seems open. */
        OUTAGE,
        /** A generator keeps buses live that no source reaches. The element is its bus. */
        ISLAND,
        /** A switch or branch is not in its believed state: 1 is closed and 0 open. */
        SWITCH,
        /** A capacitor is not in its believed state: 1 is on and 0 off. */
        SHUNT,
        /** A branch starts at another bus than the file says. The detail names both. */
        WIRING,
        /** A lasting mismatch around a bus that no other kind explains. */
        UNEXPLAINED,
        /** An off-load tap or an unreported regulator position. The values are voltage ratios. */
        RATIO,
        /** A customer is on another phase: 1, 2 and 3 stand for a, b and c. */
        WRONG_PHASE,
        /** A bus with no load in the file draws power, in MW. */
        MISSING_LOAD,
        /** A line, or a stretch that starts with it, differs from the file. The values are factors on the file's. */
        IMPEDANCE,
        /** A meter is off by more than its sigma allows, in the unit of its quantity. */
        METER_OFFSET;

        /** The spelling in tables and records, such as {@code missing_load}. */
        public String label() {
            return name().toLowerCase(Locale.ROOT);
        }
    }
}
