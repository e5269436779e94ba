package io.gridgauge.estimation.internal.calibration;

import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.calibration.Parameter.Kind;
import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.Perturbation;
import io.gridgauge.estimation.internal.measurement.ChannelMap;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Complex;
import io.gridgauge.grid.End;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.Phase;
import io.gridgauge.grid.TapChanger;
import io.gridgauge.grid.internal.BusTree;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.Primitive;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.function.DoubleFunction;
import java.util.function.IntFunction;
import java.util.function.ToDoubleFunction;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The parameters of one feeder, and what each does to a fit. The list only grows: a meter joins when it is first seen,
 * and a transformer when a voltmeter is seen behind it.
 */
final class Parameters {
    /** The positions of the parameters that every feeder has. */
    private static final int SOURCE = 0;

    private static final int SHARED = 1;
    private static final int FIRST_ZONE = 2;

    /** The step of the differences that give a transformer's derivatives. */
    private static final double STEP = 1e-4;

    final Stretches stretches;
    private final Network network;
    private final Circuit filed;
    private final boolean trustNetwork;
    private final List<Parameter> list = new ArrayList<>();
    private final ChannelMap<Integer> ofChannel = new ChannelMap<>();

    /** How many more voltmeters, and other meters, may join. */
    private final int[] room = {Tuning.Calibration.VOLTMETERS, Tuning.Calibration.OTHER_METERS};

    Parameters(Circuit filed, Sizes sizes, boolean trustNetwork) {
        this.filed = filed;
        this.trustNetwork = trustNetwork;
        network = filed.network();
        stretches = new Stretches(filed, sizes);
        add(Kind.SOURCE_BIAS, 0);
        add(Kind.SHARED_BIAS, 0);
        IntStream.range(0, LoadZones.PARAMETERS).forEach(index -> add(Kind.LOAD_BIAS, index));
        if (!trustNetwork) {
            IntStream.range(0, stretches.count).forEach(stretch -> add(Kind.STRETCH, stretch));
            add(Kind.ALL_LINES, 0);
            add(Kind.ALL_CORES, 0);
            add(Kind.IRON, 0);
        }
    }

    int size() {
        return list.size();
    }

    Parameter get(int k) {
        return list.get(k);
    }

    /** The position of a parameter, or -1. */
    int find(Kind kind, int index) {
        return list.indexOf(new Parameter(kind, index));
    }

    /** The position of a channel's offset, or -1. */
    int offsetOf(int channel) {
        Integer k = ofChannel.get(channel);
        return k == null ? -1 : k;
    }

    /** The positions of the voltmeters' offsets, {@link #alongTree}. */
    int[] voltmetersInOrder() {
        return IntStream.range(0, list.size())
                .filter(this::isVoltmeter)
                .boxed()
                .sorted(Comparator.comparingLong(k -> alongTree(list.get(k).index())))
                .mapToInt(Integer::intValue)
                .toArray();
    }

    /** Orders voltmeters by phase and then depth first, so that most of those next to each other are neighbours. */
    long alongTree(int channel) {
        return (long) channel - Channel.index(channel) + stretches.rank[Channel.index(channel)];
    }

    private void add(Kind kind, int index) {
        if (kind == Kind.OFFSET) {
            ofChannel.put(index, list.size());
            room[sortOf(index)]--;
        }
        list.add(new Parameter(kind, index));
    }

    /** Whether a parameter is the offset of a voltmeter. */
    boolean isVoltmeter(int k) {
        return list.get(k).kind() == Kind.OFFSET && readsVoltage(list.get(k).index());
    }

    private static boolean readsVoltage(int channel) {
        return Channel.kind(channel) == Channel.Kind.VM && Channel.phase(channel) != Phase.N;
    }

    private static int sortOf(int channel) {
        return readsVoltage(channel) ? 0 : 1;
    }

    /** Takes in the meters that check the network, and the transformers that they check, while there is room. */
    void meet(ScreenedFit step) {
        for (Meter meter : step.meters) {
            if (meter.used()
                    && step.checksNetwork(meter)
                    && (meter.kind().atBus() || !meter.kind().isAngle())) {
                if (offsetOf(meter.channel) < 0 && room[sortOf(meter.channel)] > 0) {
                    add(Kind.OFFSET, meter.channel);
                }
                if (meter.isVoltmeter() && !trustNetwork) {
                    meetTransformersAbove(Channel.index(meter.channel));
                }
            }
        }
    }

    private void meetTransformersAbove(int metered) {
        BusTree tree = stretches.tree;
        for (int bus = metered; tree.parent[bus] >= 0; bus = tree.parent[bus]) {
            if (network.branches().get(tree.feeder[bus]) instanceof Branch.Transformer) {
                if (find(Kind.RATIO, tree.feeder[bus]) >= 0) {
                    return;
                }
                bank(tree.feeder[bus]).forEach(this::addTransformer);
            }
        }
    }

    /** The transformers between the same two buses, such as the three regulators of a bank. */
    private IntStream bank(int transformer) {
        return IntStream.range(0, network.branches().size())
                .filter(branch -> network.branches().get(branch) instanceof Branch.Transformer
                        && network.fromBus(branch) == network.fromBus(transformer)
                        && network.toBus(branch) == network.toBus(transformer));
    }

    private void addTransformer(int branch) {
        if (list.stream().filter(each -> each.kind() == Kind.RATIO).count() < Tuning.Calibration.TRANSFORMERS) {
            add(Kind.RATIO, branch);
            add(Kind.CORE, branch);
        }
    }

    /** What these values of the parameters make of each branch. */
    Correction[] corrections(double[] values) {
        double allLines = 0, allCores = 0, iron = 0;
        double[] byStretch = new double[stretches.count];
        Correction[] byBranch = new Correction[network.branches().size()];
        Arrays.fill(byBranch, Correction.NONE);
        for (int k = 0; k < values.length; k++) {
            Parameter parameter = list.get(k);
            switch (parameter.kind()) {
                case ALL_LINES -> allLines = values[k];
                case ALL_CORES -> allCores = values[k];
                case IRON -> iron = values[k];
                case STRETCH -> byStretch[parameter.index()] = values[k];
                case CORE -> {
                    Complex shunt = new Complex(iron, -allCores - values[k]).times(rating(parameter.index()));
                    byBranch[parameter.index()] = new Correction(1, StrictMath.exp(values[k - 1]), shunt);
                }
                default -> {}
            }
        }
        for (int branch = 0; branch < byBranch.length; branch++) {
            if (stretches.ofBranch[branch] >= 0) {
                double factor = StrictMath.exp(allLines + byStretch[stretches.ofBranch[branch]]);
                byBranch[branch] = new Correction(factor, 1, Complex.ZERO);
            }
        }
        return byBranch;
    }

    /** The relative step of a transformer's tap changer, or that of a usual off-load one. */
    double tapStep(int branch) {
        TapChanger changer = Switching.tapChanger(network, branch);
        return changer == null || changer.stepPercent() == 0
                ? Tuning.Calibration.TAP_STEP
                : Math.abs(changer.stepPercent()) / 100;
    }

    /** The from voltage over the to voltage at no load, per unit. */
    static double ratio(Branch.Transformer transformer, double tap) {
        TapChanger changer = transformer.tapChanger();
        double tapped = changer == null ? 1 : changer.factor(tap).abs();
        return transformer.fromRatio()
                / transformer.toRatio()
                * (changer != null && changer.end() == End.TO ? 1 / tapped : tapped);
    }

    /** A transformer's rating per unit, as its impedance or else its load suggests. */
    private double rating(int branch) {
        double fed = Math.min(stretches.fed[network.fromBus(branch)], stretches.fed[network.toBus(branch)]);
        double rating = Tuning.Calibration.SHORT_CIRCUIT_VOLTAGE * Stretches.admittance(filed, branch);
        return Math.min(rating, Tuning.Calibration.LARGEST_RATING * fed);
    }

    /**
     * What one unit of each parameter does to a converged fit. Those of the zones do nothing until {@link #addZones}.
     *
     * @param earlier the voltages of the step before. The lines' currents are taken from these, because this step's hold
     *     its own noise, and would make a right file drift
     * @param unit one unit of a meter's offset
     */
    List<Perturbation> perturbations(ScreenedFit step, double[] earlier, ToDoubleFunction<Meter> unit) {
        Fit fit = step.fit;
        List<Perturbation> all =
                Stream.generate(() -> new Perturbation(fit)).limit(list.size()).toList();
        all.get(SOURCE).addToHeldVoltages(1);
        for (Meter meter : step.meters) {
            if (meter.used() && meter.isVoltmeter()) {
                all.get(SHARED).addOffset(meter, 1);
            }
            if (meter.used() && step.checksNetwork(meter) && offsetOf(meter.channel) >= 0) {
                all.get(offsetOf(meter.channel)).addOffset(meter, unit.applyAsDouble(meter));
            }
        }
        if (!trustNetwork) {
            addLines(fit, earlier, all);
            addTransformers(fit, all);
        }
        return all;
    }

    static void addZones(LoadZones zones, List<Perturbation> all) {
        zones.addTo(all.subList(FIRST_ZONE, FIRST_ZONE + LoadZones.PARAMETERS));
    }

    /** The values that a fit used: the corrections, and what its forecasts had learnt of the zones. */
    static double[] valuesOf(double[] applied, LoadZones zones) {
        double[] values = applied.clone();
        System.arraycopy(zones.forecastValues(), 0, values, FIRST_ZONE, LoadZones.PARAMETERS);
        return values;
    }

    /** A longer line carries less current at the same voltages, by the logarithm of its factor. */
    private void addLines(Fit fit, double[] earlier, List<Perturbation> all) {
        Circuit circuit = fit.layout.circuit;
        int first = find(Kind.STRETCH, 0);
        IntFunction<Complex> voltage = terminal -> {
            int node = circuit.nodeOf(terminal);
            return node < 0 ? Complex.ZERO : new Complex(earlier[node], earlier[circuit.nodeCount() + node]);
        };
        for (int branch = 0; branch < stretches.ofBranch.length; branch++) {
            if (stretches.ofBranch[branch] >= 0 && circuit.closed(branch) && !circuit.fused(branch)) {
                Complex[] currents = currents(circuit.primitive(branch), voltage);
                for (int near = 0, far = currents.length / 2; far < currents.length; near++, far++) {
                    currents[far] = currents[near].minus(currents[far]).times(0.5);
                    currents[near] = currents[far].times(-1);
                }
                all.get(first + stretches.ofBranch[branch]).addCurrents(branch, currents);
            }
        }
        for (int stretch = 0; stretch < stretches.count; stretch++) {
            all.get(first + stretches.count).add(all.get(first + stretch), 1);
        }
    }

    private void addTransformers(Fit fit, List<Perturbation> all) {
        Circuit circuit = fit.layout.circuit;
        for (int k = 0; k < list.size(); k++) {
            int branch = list.get(k).index();
            if (list.get(k).kind() == Kind.RATIO && !circuit.fused(branch)) {
                Correction now = circuit.correction(branch);
                all.get(k)
                        .addCurrents(
                                branch,
                                derivative(fit, branch, by -> new Correction(1, now.ratio() * (1 + by), now.shunt())));
                Complex[] iron = derivative(
                        fit,
                        branch,
                        by -> new Correction(1, now.ratio(), now.shunt().plus(new Complex(by * rating(branch), 0))));
                all.get(find(Kind.IRON, 0)).addCurrents(branch, iron);
                all.get(k + 1)
                        .addCurrents(
                                branch,
                                Arrays.stream(iron)
                                        .map(new Complex(0, -1)::times)
                                        .toArray(Complex[]::new));
                all.get(find(Kind.ALL_CORES, 0)).add(all.get(k + 1), 1);
            }
        }
    }

    private static Complex[] derivative(Fit fit, int branch, DoubleFunction<Correction> moved) {
        Complex[] above = currents(fit.layout.circuit.primitive(branch, moved.apply(STEP)), fit::voltage);
        Complex[] below = currents(fit.layout.circuit.primitive(branch, moved.apply(-STEP)), fit::voltage);
        Arrays.setAll(above, row -> above[row].minus(below[row]).times(0.5 / STEP));
        return above;
    }

    private static Complex[] currents(Primitive primitive, IntFunction<Complex> voltage) {
        Complex[] currents = new Complex[primitive.size()];
        Arrays.fill(currents, Complex.ZERO);
        for (int column = 0; column < currents.length; column++) {
            Complex at = voltage.apply(primitive.terminal()[column]);
            for (int row = 0; row < currents.length; row++) {
                currents[row] = currents[row].plus(primitive.get(row, column).times(at));
            }
        }
        return currents;
    }

    @SuppressWarnings("EnumOrdinal") // The order of the kinds is part of the stored format.
    void save(Checkpoint checkpoint) {
        checkpoint.putInts(
                "kinds", list.stream().mapToInt(each -> each.kind().ordinal()).toArray());
        checkpoint.putInts("indices", list.stream().mapToInt(Parameter::index).toArray());
    }

    @SuppressWarnings("EnumOrdinal")
    void restore(Checkpoint checkpoint) {
        int[] kinds = checkpoint.getInts("kinds"), indices = checkpoint.getInts("indices");
        for (int k = list.size(); k < kinds.length; k++) {
            add(Kind.values()[kinds[k]], indices[k]);
        }
    }
}
