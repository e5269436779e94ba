package io.gridgauge.cli.internal.check;

import static io.gridgauge.cli.internal.check.CheckReport.figure;

import io.gridgauge.grid.Nameplate;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.readings.Metering;
import io.gridgauge.readings.PointMap;
import io.gridgauge.readings.Quantity;
import java.time.Duration;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Suspects wrong units, signs and kinds of meter, from how a series' values sit against the network's nameplates. */
final class ValueChecks {
    private static final double ROOT_3 = Math.sqrt(3);
    private static final double VOLTAGE_TOLERANCE = 0.2;
    private static final Set<Phase> TO_NEUTRAL = EnumSet.of(Phase.A, Phase.B, Phase.C);

    /** A prefix is a factor of 1000; these lie far from a right value, and well short of that. */
    private static final double MOST_NAMEPLATES = 20;

    private static final double LEAST_NAMEPLATES = 0.005;
    private static final double NEARLY_ALWAYS = 0.9;
    private static final int LEAST_FROZEN = 12;

    private final @Nullable Network network;
    private final PointMap points;
    private final Duration step;
    private final double totalMva;
    private final List<String> suspicions = new ArrayList<>();

    private ValueChecks(@Nullable Network network, PointMap points, Duration step) {
        this.network = network;
        this.points = points;
        this.step = step;
        totalMva = network == null
                ? 0
                : IntStream.range(0, network.buses().size())
                        .mapToDouble(bus -> mva(network, bus))
                        .sum();
    }

    /** The series are mapped, and have values. */
    static List<String> of(List<SurveyedSeries> all, @Nullable Network network, PointMap points, Duration step) {
        ValueChecks checks = new ValueChecks(network, points, step);
        all.forEach(checks::check);
        checks.checkSharedPoints(all);
        return checks.suspicions;
    }

    /** The index of a bus, also where a table has changed its id's case; -1 if there is none. */
    static int bus(Network network, @Nullable String id) {
        if (id == null) {
            return -1;
        }
        int exact = network.busIndex(id);
        return exact >= 0
                ? exact
                : network.busIndex(id.replaceFirst("\\.0$", "").toLowerCase(Locale.ROOT));
    }

    private void check(SurveyedSeries series) {
        SeriesSummary raw = series.raw();
        if (raw.count() >= LEAST_FROZEN
                && raw.min() == raw.max()
                && raw.max() != 0
                && !series.quantity().isTopology()) {
            suspect(series, "never changes; the meter may be frozen");
        }
        int bus = network == null ? -1 : bus(network, series.at().bus());
        switch (series.quantity().dimension()) {
            case SWITCH_STATE -> checkStates(series);
            case PER_UNIT_VOLTAGE, VOLTAGE ->
                checkVoltage(
                        series,
                        network == null || bus < 0
                                ? 0
                                : network.buses().get(bus).nominalKv());
            case ACTIVE_POWER, REACTIVE_POWER, APPARENT_POWER, ACTIVE_ENERGY, REACTIVE_ENERGY ->
                checkPower(series, bus);
            default -> {}
        }
    }

    private void checkStates(SurveyedSeries series) {
        for (double value : new double[] {series.raw().min(), series.raw().max()}) {
            if (points.codes(series.key().point())
                    .isClosed(series.scaled(value))
                    .isEmpty()) {
                suspect(
                        series,
                        "has the state " + figure(value)
                                + "; give its codes in the point map's states, as 1=open|2=closed");
                return;
            }
        }
    }

    private void checkVoltage(SurveyedSeries series, double nominalKv) {
        Quantity quantity = series.quantity();
        Phase phase = series.metering().phase();
        boolean toNeutral = quantity == Quantity.VLN_V || quantity == Quantity.VLN_KV || TO_NEUTRAL.contains(phase);
        double base = quantity == Quantity.VM_PU ? 1 : 1000 * nominalKv / quantity.factor() / (toNeutral ? ROOT_3 : 1);
        double pu = series.scaled(series.raw().typical()) / base;
        if (base == 0 || phase == Phase.N || series.raw().typical() == 0 || isNear(pu, 1)) {
            return;
        }
        String cause = "its unit or its bus may be wrong";
        for (double prefix : new double[] {1, 1e3, 1e-3}) {
            String unit = prefix == 1 ? "" : prefix > 1 ? "in volts, not kV" : "in kV, not volts";
            String and = unit.isEmpty() ? "" : ", and " + unit;
            if (isNear(pu, prefix)) {
                cause = "it seems to be " + unit;
            } else if (isNear(pu, prefix / ROOT_3)) {
                cause = "it seems to be phase to neutral (vln_v, vln_kv, or a phase)" + and;
            } else if (isNear(pu, prefix * ROOT_3)) {
                cause = "it seems to be line to line" + and;
            }
        }
        suspect(series, "is about " + figure(pu) + " p.u.; " + cause);
    }

    private void checkPower(SurveyedSeries series, int bus) {
        SeriesSummary raw = series.raw();
        boolean injection = series.at().branch() == null;
        double rated = network == null || bus < 0
                ? 0
                : injection && network.nameplate(bus).role() != Nameplate.Role.SOURCE ? mva(network, bus) : totalMva;
        double peak =
                Math.max(Math.abs(series.megawatts(raw.min(), step)), Math.abs(series.megawatts(raw.max(), step)));
        boolean tooLarge = rated > 0 && peak > MOST_NAMEPLATES * rated;
        if (network != null
                && bus >= 0
                && injection
                && peak > 0
                && !network.nameplate(bus).connected()) {
            suspect(series, "meters bus " + series.at().bus() + ", which has no load or generator in the network");
        }
        if (series.metering().isRegister()) {
            if (raw.oftenFalls() && series.metering().register() != Metering.Register.NET) {
                suspect(series, "often falls, which a register does not; it may be interval energy, or register=net");
            }
        } else if (raw.keepsRising()
                && (tooLarge || Duration.between(raw.first(), raw.last()).toDays() > 0)) {
            suspect(series, "only rises, as a register does; if it is one, map it as energy with register=yes");
        } else if (tooLarge) {
            suspect(
                    series,
                    "reaches " + figure(peak / rated)
                            + " times the nameplate power; its unit may be smaller than mapped");
        } else if (injection
                && series.isActive()
                && !series.metering().part()
                && peak > 0
                && peak < LEAST_NAMEPLATES * rated) {
            suspect(
                    series,
                    "stays below " + figure(100 * peak / rated)
                            + "% of the nameplate power; its unit may be larger than mapped");
        }
        if (network != null
                && bus >= 0
                && injection
                && series.isActive()
                && raw.typical() != 0
                && !series.metering().isRegister()) {
            checkSign(series, network.nameplate(bus));
        }
        Duration taken = series.metering().interval().orElse(step);
        if (series.quantity().isEnergy() && !series.metering().isRegister()) {
            raw.cadence()
                    .filter(cadence -> cadence.minus(taken).abs().compareTo(taken.dividedBy(10)) > 0)
                    .ifPresent(cadence -> suspect(
                            series,
                            "comes every " + figure(cadence) + ", but is taken as the energy of " + figure(taken)
                                    + "; give its interval in the point map"));
        }
    }

    private void checkSign(SurveyedSeries series, Nameplate plate) {
        double negative = series.entry().scale() > 0
                ? series.raw().negativeShare()
                : 1 - series.raw().negativeShare();
        if (plate.role() != Nameplate.Role.PLAIN || series.entry().offset() != 0) {
            return;
        }
        if (plate.load().re() > 0 && plate.generation().re() == 0 && negative < 1 - NEARLY_ALWAYS) {
            suspect(
                    series,
                    "counts as generation at a bus that has only load; load is negative, so its sign may be wrong");
        } else if (plate.generation().re() > 0 && plate.load().re() == 0 && negative > NEARLY_ALWAYS) {
            suspect(series, "counts as load at a bus that has only generation; its sign may be wrong");
        }
    }

    private void checkSharedPoints(List<SurveyedSeries> all) {
        Map<List<Object>, List<SurveyedSeries>> byPoint = all.stream()
                .filter(series ->
                        !series.metering().part() && !series.quantity().isTopology())
                .collect(Collectors.groupingBy(
                        series -> List.of(
                                series.key().feeder(),
                                series.at(),
                                series.metering().phase()),
                        LinkedHashMap::new,
                        Collectors.toList()));
        byPoint.values().stream()
                .filter(sharing -> sharing.size() > 1)
                .forEach(sharing -> suspicions.add(CheckReport.some(
                                sharing.stream().map(SurveyedSeries::name).toList())
                        + " all count as the whole of " + sharing.get(0).at()
                        + "; if they are phases or parts of it, give each its phase or part=yes"));
    }

    private void suspect(SurveyedSeries series, String what) {
        suspicions.add(series.name() + " " + what);
    }

    private static double mva(Network network, int bus) {
        Nameplate plate = network.nameplate(bus);
        return network.baseMva() * (plate.load().abs() + plate.generation().abs());
    }

    private static boolean isNear(double value, double wanted) {
        return Math.abs(value / wanted - 1) <= VOLTAGE_TOLERANCE;
    }
}
