package io.gridgauge.estimation.internal.tensor;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.internal.Findings;
import io.gridgauge.estimation.internal.Solution;
import io.gridgauge.estimation.internal.fit.Fit;
import io.gridgauge.estimation.internal.fit.Posterior;
import io.gridgauge.estimation.internal.fit.Prior;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.Conductors;
import io.gridgauge.estimation.internal.nodes.Packing;
import io.gridgauge.estimation.internal.tensor.WindowCompletion.Entries;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.estimation.internal.tuning.Tuning.Mismatch;
import io.gridgauge.grid.Bus;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusTree;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.grid.internal.Terminals;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.Objects;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * A lasting difference between measured and modelled voltages that calibration cannot explain. It makes the physics
 * soft: a true voltage is the model's plus the mismatch. What the tensor foretells of that goes into the fit and the
 * estimate, and the rest into the readings' variances and the bands.
 */
public final class VoltageMismatch {
    /** The voltmeters, ascending, and the sigma of each, which is its unit. */
    private final int[] channels;

    private final double[] units;

    /** By voltmeter: the running mean square of its mismatch in sigmas, and the weight of that. */
    private final double[] squares;

    private final double[] counts;
    private final @Nullable MismatchTensor tensor;

    /** By terminal of {@link #mapped}: the voltmeter that speaks for it, or -1. */
    private int[] nearest = {};

    private @Nullable Switching mapped;

    private VoltageMismatch(int[] channels, double[] units, boolean withTensor) {
        this.channels = channels;
        this.units = units;
        squares = new double[channels.length];
        counts = new double[channels.length];
        tensor = withTensor ? new MismatchTensor(channels.length) : null;
    }

    /** For these voltmeters, and those of an earlier mismatch if there is one. */
    public static VoltageMismatch of(List<Meter> meters, @Nullable VoltageMismatch earlier, boolean withTensor) {
        SortedMap<Integer, Double> sigmas = new TreeMap<>();
        for (int m = 0; earlier != null && m < earlier.channels.length; m++) {
            sigmas.put(earlier.channels[m], earlier.units[m]);
        }
        meters.forEach(meter -> sigmas.put(meter.channel, meter.sigma));
        VoltageMismatch next = new VoltageMismatch(
                sigmas.keySet().stream().mapToInt(Integer::intValue).toArray(),
                sigmas.values().stream().mapToDouble(Double::doubleValue).toArray(),
                withTensor);
        for (int m = 0; earlier != null && m < earlier.channels.length; m++) {
            next.squares[next.column(earlier.channels[m])] = earlier.squares[m];
            next.counts[next.column(earlier.channels[m])] = earlier.counts[m];
        }
        return next;
    }

    /** Whether it should start again to take in these meters: some are new, and too many or it has little to lose. */
    public boolean lacks(List<Meter> meters) {
        long unknown =
                meters.stream().filter(meter -> column(meter.channel) < 0).count();
        return unknown > (tensor == null || !tensor.ready() ? 0 : Mismatch.UNKNOWN_SHARE * channels.length);
    }

    private int column(int channel) {
        return Arrays.binarySearch(channels, channel);
    }

    /** How many factors it adds to the prior, after all others. */
    public int factors() {
        return tensor != null && tensor.ready() ? MismatchTensor.PATTERNS : 0;
    }

    /** Learns from the voltmeters of a fit on the network model alone. */
    public void observe(List<Meter> meters) {
        Entries slice = new Entries(channels.length);
        for (Meter meter : meters) {
            int m = column(meter.channel);
            if (m >= 0) {
                double mismatch = (meter.value - meter.expected + meter.correction) / units[m];
                squares[m] = Mismatch.KEPT * squares[m] + mismatch * mismatch;
                counts[m] = Mismatch.KEPT * counts[m] + 1;
                slice.set(m, 1, mismatch);
            }
        }
        if (tensor != null) {
            tensor.add(slice);
        }
    }

    /** Moves one step on. */
    public void advance() {
        if (tensor != null) {
            tensor.advance();
        }
    }

    public void forecast(Prior prior) {
        if (tensor != null) {
            System.arraycopy(tensor.variance, 0, prior.factorVariance, prior.factors() - factors(), factors());
        }
    }

    /** Tells the voltmeters what to expect beyond the model. */
    public void correct(List<Meter> meters, int priorFactors) {
        for (Meter meter : meters) {
            int m = meter.isVoltmeter() ? column(meter.channel) : -1;
            if (m >= 0) {
                meter.correction = expected(m);
                meter.shift = loadings(m, priorFactors, -1);
                meter.noise = meter.sigma * meter.sigma + leftOver(m);
            }
        }
    }

    /** Takes the amounts that the step's fit found. */
    public void learn(Prior prior, Posterior posterior) {
        for (int r = 0; tensor != null && r < factors(); r++) {
            tensor.amount[r] += posterior.factor(prior.factors() - factors() + r);
            tensor.variance[r] = posterior.factorVariance(prior.factors() - factors() + r);
        }
    }

    /** Adds the mismatch and its doubt to a solution. A terminal with no voltmeter takes after the nearest. */
    public void write(Fit fit, Solution solution) {
        Circuit circuit = fit.layout.circuit;
        if (!circuit.switching().equals(mapped)) {
            nearest = nearestVoltmeters(circuit);
            mapped = circuit.switching();
        }
        for (int t = 0; t < nearest.length; t++) {
            int m = nearest[t];
            if (m >= 0 && circuit.nodeOf(t) >= 0) {
                int bus = circuit.terminals().bus(t), metered = Channel.index(channels[m]);
                List<Bus> buses = circuit.network().buses();
                double[] loadings = loadings(m, fit.factors(), 1);
                double doubt = leftOver(m) + (bus == metered ? 0 : Mismatch.UNMETERED_SHARE * size(m) * size(m));
                if (loadings != null
                        && buses.get(bus).nominalKv() == buses.get(metered).nominalKv()) {
                    solution.vmMismatch[t] = expected(m) + fit.posterior.shift(loadings);
                    solution.vmSigma[t] = Math.sqrt(fit.posterior.vmVariance(t, loadings));
                }
                solution.widen(t, doubt);
            }
        }
    }

    /**
     * The branches across which the completed voltages differ most from those of a fit on some wiring, in that order. A
     * branch at a wrong bus shifts all that it feeds, so the difference breaks there. There must be {@link #factors}.
     *
     * @param observed the fit that the mismatch last learnt from
     */
    public IntStream breaks(Fit observed, Fit wired) {
        Circuit circuit = wired.layout.circuit;
        Terminals terminals = circuit.terminals();
        BusTree tree = circuit.busTree();
        int[] speaker = nearestVoltmeters(circuit);
        double[] newest = Objects.requireNonNull(tensor).newest();
        double[] difference = new double[channels.length],
                change = new double[circuit.network().branches().size()];
        for (int m = 0; m < channels.length; m++) {
            int t = observed.layout.terminal(Channel.index(channels[m]), Channel.phase(channels[m]));
            difference[m] = observed.voltage(t).abs()
                    + units[m] * newest[m]
                    - wired.voltage(t).abs();
        }
        for (int t = 0; t < speaker.length; t++) {
            int bus = terminals.bus(t), branch = tree.feeder[bus];
            int above = branch < 0 ? -1 : terminals.of(tree.parent[bus], terminals.conductor(t));
            if (above >= 0 && speaker[t] >= 0 && speaker[above] >= 0) {
                change[branch] =
                        Math.max(change[branch], Math.abs(difference[speaker[t]] - difference[speaker[above]]));
            }
        }
        return IntStream.range(0, change.length)
                .filter(branch -> change[branch] > 0)
                .boxed()
                .sorted(Comparator.comparingDouble(branch -> -change[branch]))
                .mapToInt(Integer::intValue);
    }

    private int[] nearestVoltmeters(Circuit circuit) {
        Terminals terminals = circuit.terminals();
        BusTree tree = circuit.busTree();
        int[] found = new int[terminals.count()];
        Arrays.fill(found, -1);
        for (int conductor = 1; conductor <= 3; conductor++) {
            int[] labels = new int[tree.parent.length];
            Arrays.fill(labels, -1);
            for (int m = 0; m < channels.length; m++) {
                if (Conductors.involves(Channel.phase(channels[m]), conductor)) {
                    labels[Channel.index(channels[m])] = m;
                }
            }
            labels = tree.nearest(labels);
            for (int bus = 0; bus < labels.length; bus++) {
                if (terminals.of(bus, conductor) >= 0) {
                    found[terminals.of(bus, conductor)] = labels[bus];
                }
            }
        }
        return found;
    }

    private double expected(int m) {
        double sum = 0;
        for (int r = 0; tensor != null && r < factors(); r++) {
            sum += units[m] * tensor.shapes[r][m] * tensor.amount[r];
        }
        return sum;
    }

    private double @Nullable [] loadings(int m, int priorFactors, int sign) {
        if (tensor == null || !tensor.ready()) {
            return null;
        }
        double[] loadings = new double[priorFactors];
        for (int r = 0; r < factors(); r++) {
            loadings[priorFactors - factors() + r] = sign * units[m] * tensor.shapes[r][m];
        }
        return loadings;
    }

    private double leftOver(int m) {
        return tensor != null && tensor.ready() ? units[m] * units[m] * tensor.leftOver[m] : size(m) * size(m);
    }

    /** The root mean square of a voltmeter's mismatch beyond its noise, per unit. */
    private double size(int m) {
        return units[m] * Math.sqrt(Math.max(0, squares[m] / Math.max(1, counts[m]) - 1));
    }

    /** One finding, at the bus where the mismatch is largest or where it was first raised. */
    public Finding finding(Network network, Findings findings) {
        List<Integer> largest = IntStream.range(0, channels.length)
                .boxed()
                .sorted(Comparator.comparingDouble(this::size).reversed())
                .toList();
        List<String> buses = largest.stream()
                .map(m -> network.buses().get(Channel.index(channels[m])).id())
                .distinct()
                .toList();
        String element = buses.stream()
                .filter(bus -> findings.stands(Finding.Kind.UNEXPLAINED, bus))
                .findFirst()
                .orElse(buses.get(0));
        return findings.of(
                Finding.Kind.UNEXPLAINED,
                element,
                Double.NaN,
                Double.NaN,
                Double.NaN,
                "voltages around %s keep differing from the model, by up to %.2f%%, and no impedance, ratio,"
                        + " switch or meter explains that: check how the network file wires them",
                Findings.buses(buses.subList(0, Math.min(Tuning.Reports.MOST_NAMES, buses.size()))),
                100 * size(largest.get(0)));
    }

    public void save(Checkpoint checkpoint) {
        checkpoint.putInts("channels", channels);
        checkpoint.putDoubles("units", units);
        checkpoint.putDoubles("sizes", Packing.join(squares, counts));
        if (tensor != null) {
            tensor.save(checkpoint);
        }
    }

    /** The mismatch that was saved, if there was one. */
    public static @Nullable VoltageMismatch restore(Checkpoint checkpoint, boolean withTensor) {
        if (!checkpoint.has("channels")) {
            return null;
        }
        VoltageMismatch saved =
                new VoltageMismatch(checkpoint.getInts("channels"), checkpoint.getDoubles("units"), withTensor);
        Packing.split(checkpoint.getDoubles("sizes"), saved.squares, saved.counts);
        if (saved.tensor != null && checkpoint.has("shapes")) {
            saved.tensor.restore(checkpoint);
        }
        return saved;
    }
}
