package io.gridgauge.formats.internal.pgm;

import static io.gridgauge.formats.internal.pgm.PgmReader.MEGA;

import io.gridgauge.formats.internal.network.JsonRow;
import io.gridgauge.formats.internal.network.PerUnit;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.End;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.Rating;
import io.gridgauge.grid.TapChanger;
import java.util.List;
import java.util.stream.DoubleStream;
import org.jspecify.annotations.Nullable;

/** power-grid-model's transformers, in its π model. One with three windings becomes three branches to a star point. */
final class PgmTransformers {
    private static final double DEGREES_PER_HOUR = 30;
    private static final List<String> LOOPS = List.of("12", "13", "23");

    private final Network.Builder network;

    PgmTransformers(Network.Builder network) {
        this.network = network;
    }

    /** The branch of a three-winding transformer's side 1, 2 or 3. */
    static String windingId(String id, int side) {
        return side == 1 ? id : id + ":" + side;
    }

    Branch twoWinding(String id, JsonRow row) {
        Bus from = network.bus(row.id("from_node"));
        Bus to = network.bus(row.id("to_node"));
        Taps taps = Taps.of(row);
        double va = row.positive("sn");
        End end = tapSide(row, 2) == 1 ? End.FROM : End.TO;
        TapChanger changer = taps.changer(end, row.positive(end == End.FROM ? "u1" : "u2"));
        if (changer != null && (taps.varies("uk") || taps.varies("pk"))) {
            changer = tabulated(changer, taps, va);
        }
        return new Branch.Transformer(
                id,
                from.id(),
                to.id(),
                PiSection.of(taps.series(taps.position(), va), magnetising(row, va)),
                Rating.ofMva(va / MEGA),
                PgmReader.anyEndOn(row),
                row.positive("u1") / 1000 / from.nominalKv(),
                row.positive("u2") / 1000 / to.nominalKv(),
                DEGREES_PER_HOUR * row.number("clock"),
                changer);
    }

    /** Its impedances are those at the file's tap position, wherever the tap moves later. */
    void addThreeWinding(String id, JsonRow row) {
        Bus star = Bus.starPoint(id + ":star", row.positive("u1") / 1000);
        network.add(star);
        Taps taps = Taps.of(row);
        for (int side = 1; side <= 3; side++) {
            Bus bus = network.bus(row.id("node_" + side));
            double volts = row.positive("u" + side);
            double va = row.positive("sn_" + side);
            network.add(new Branch.Transformer(
                    windingId(id, side),
                    bus.id(),
                    star.id(),
                    PiSection.of(arm(taps, side), side == 1 ? magnetising(row, va) : Complex.ZERO),
                    Rating.ofMva(va / MEGA),
                    row.flag("status_" + side, true),
                    volts / 1000 / bus.nominalKv(),
                    1,
                    side == 1 ? 0 : 0 - DEGREES_PER_HOUR * row.number("clock_1" + side),
                    tapSide(row, 3) == side ? taps.changer(End.FROM, volts) : null));
        }
    }

    /** Half of the two loops through a side less the third, taken of the magnitudes and the resistances apart. */
    private static Complex arm(Taps taps, int side) {
        double magnitude = 0;
        double resistance = 0;
        for (String loop : LOOPS) {
            JsonRow row = taps.row();
            double va = Math.min(row.positive("sn_" + loop.charAt(0)), row.positive("sn_" + loop.charAt(1)));
            double share = (loop.contains(Integer.toString(side)) ? 0.5 : -0.5) * MEGA / va;
            magnitude += share * taps.at("uk_" + loop, taps.position());
            resistance += share * taps.at("pk_" + loop, taps.position()) / va;
        }
        return impedance(magnitude, resistance);
    }

    private static TapChanger tabulated(TapChanger linear, Taps taps, double va) {
        List<TapChanger.Step> table = DoubleStream.of(linear.min(), linear.neutral(), linear.position(), linear.max())
                .filter(linear::reaches)
                .sorted()
                .distinct()
                .mapToObj(tap -> new TapChanger.Step(tap, linear.factor(tap), taps.series(tap, va)))
                .toList();
        return TapChanger.tabulated(linear.end(), linear.position(), linear.neutral(), table);
    }

    private static Complex impedance(double magnitude, double resistance) {
        double reactance = Math.sqrt(Math.max(0, magnitude * magnitude - resistance * resistance));
        return new Complex(resistance, Math.copySign(reactance, magnitude));
    }

    private static Complex magnetising(JsonRow row, double va) {
        return PerUnit.magnetising(row.number("i0", 0) * va / MEGA, row.number("p0", 0) / MEGA, 1);
    }

    /** Counting from 1. */
    private static int tapSide(JsonRow row, int sides) {
        double side = row.number("tap_side", 0);
        if (side != Math.rint(side) || side < 0 || side >= sides) {
            throw new InputException("tap_side must be a whole number from 0 to " + (sides - 1));
        }
        return (int) side + 1;
    }

    /** A tap range, which runs backwards where {@code tap_min} is the greater number. */
    private record Taps(JsonRow row, double first, double neutral, double last) {
        static Taps of(JsonRow row) {
            double neutral = row.number("tap_nom", 0);
            return new Taps(row, row.number("tap_min", neutral), neutral, row.number("tap_max", neutral));
        }

        double position() {
            return Math.max(Math.min(first, last), Math.min(Math.max(first, last), row.number("tap_pos", neutral)));
        }

        @Nullable
        TapChanger changer(End end, double windingVolts) {
            double percent = (last > first ? 100 : -100) * row.number("tap_size", 0) / windingVolts;
            return percent == 0
                    ? null
                    : new TapChanger(
                            end,
                            position(),
                            neutral,
                            Math.min(first, last),
                            Math.max(first, last),
                            percent,
                            0,
                            List.of());
        }

        boolean varies(String name) {
            return at(name, first) != row.number(name) || at(name, last) != row.number(name);
        }

        /** A figure that runs linearly from neutral to its {@code _min} and {@code _max} values. */
        double at(String name, double tap) {
            double atNeutral = row.number(name);
            boolean towardsLast = (tap - neutral) * (last - neutral) > 0;
            double span = (towardsLast ? last : first) - neutral;
            double atEnd = row.number(name + (towardsLast ? "_max" : "_min"), atNeutral);
            return span == 0 ? atNeutral : atNeutral + (atEnd - atNeutral) * (tap - neutral) / span;
        }

        Complex series(double tap, double va) {
            return impedance(at("uk", tap), at("pk", tap) / va).times(MEGA / va);
        }
    }
}
