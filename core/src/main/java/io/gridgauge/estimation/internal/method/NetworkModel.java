package io.gridgauge.estimation.internal.method;

import io.gridgauge.estimation.Finding;
import io.gridgauge.estimation.internal.Circuits;
import io.gridgauge.estimation.internal.Findings;
import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.calibration.Calibration;
import io.gridgauge.estimation.internal.loads.CustomerModel;
import io.gridgauge.estimation.internal.measurement.Meter;
import io.gridgauge.estimation.internal.nodes.NodeLayout;
import io.gridgauge.estimation.internal.nodes.Sizes;
import io.gridgauge.estimation.internal.tensor.VoltageMismatch;
import io.gridgauge.estimation.internal.topology.BelievedNetwork;
import io.gridgauge.estimation.internal.topology.BelievedWiring;
import io.gridgauge.estimation.internal.topology.CandidateFits;
import io.gridgauge.estimation.internal.topology.WiringSearch;
import io.gridgauge.estimation.internal.tuning.Tuning;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.BusTree;
import io.gridgauge.grid.internal.Circuit;
import io.gridgauge.grid.internal.Correction;
import io.gridgauge.grid.internal.NetworkEdits;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import io.gridgauge.readings.internal.Channel;
import java.util.Arrays;
import java.util.BitSet;
import java.util.List;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What is believed of the network: its wiring, its switching, its calibration, and the mismatch that those leave. */
final class NetworkModel {
    final BelievedWiring wiring;
    final BelievedNetwork belief;
    final Calibration calibration;
    final boolean trusted;

    @Nullable
    VoltageMismatch mismatch;

    private WiringSearch search;

    private final Network network;
    private final Sizes sizes;
    private final Findings findings;
    private final boolean withTensor;

    /** The branches at a source, which carry the same however the feeder is wired, and what any other might carry. */
    private final BitSet heads = new BitSet();

    private final double anyFlow;

    NetworkModel(
            BelievedWiring wiring,
            Function<Switching, Circuit> circuits,
            boolean trusted,
            boolean withTensor,
            Findings findings) {
        this.wiring = wiring;
        network = wiring.network;
        this.trusted = trusted;
        this.withTensor = withTensor && !trusted;
        this.findings = findings;
        belief = new BelievedNetwork(network, circuits);
        Circuit filed = circuits.apply(Switching.of(network));
        sizes = new Sizes(network);
        search = new WiringSearch(wiring, sizes);
        calibration = new Calibration(filed, sizes, trusted, findings);
        anyFlow = sizes.total();
        BusTree tree = filed.busTree();
        for (int bus : tree.order) {
            if (tree.parent[bus] >= 0 && tree.parent[tree.parent[bus]] < 0) {
                heads.set(tree.feeder[bus]);
            }
        }
    }

    /**
     * Gives meters their offsets, and leaves out those that are far off unless all are wanted. While the wiring is in
     * doubt, a flow inside the feeder no longer says which customers draw it.
     */
    void correct(List<Meter> meters, boolean keepAll) {
        calibration.correct(meters, keepAll);
        if (trusted || !calibration.doubtsWiring()) {
            return;
        }
        for (Meter meter : meters) {
            if (!meter.kind().atBus() && !heads.get(Channel.index(meter.channel))) {
                meter.noise += meter.kind().isAngle() ? Math.PI * Math.PI : anyFlow * anyFlow;
            }
        }
    }

    Circuit circuit(Switching switching) {
        return belief.circuit(switching, calibration.corrections());
    }

    /** A mismatch belongs to one way of wiring the feeder. */
    void forgetMismatch() {
        mismatch = null;
        search = new WiringSearch(wiring, sizes);
    }

    /** Goes on with the search for a wiring that explains the mismatch, on a fit that the mismatch has taken. */
    void searchWiring(ScreenedFit fit, Switching reported, CandidateFits fits) {
        VoltageMismatch lasting = mismatch;
        if (lasting != null && lasting.factors() > 0 && readsMostCustomers(fit)) {
            search.examine(fit, reported, fits, wired -> lasting.breaks(fit.fit, wired));
        }
    }

    /** With fewer voltmeters, many wirings fit alike. */
    private static boolean readsMostCustomers(ScreenedFit fit) {
        NodeLayout layout = fit.fit.layout;
        long read = fit.meters.stream()
                .filter(meter -> meter.used() && meter.isVoltmeter())
                .mapToInt(meter -> Channel.index(meter.channel))
                .distinct()
                .count();
        return read
                > Tuning.Wiring.LEAST_READ
                        * Arrays.stream(layout.active)
                                .map(layout.connections::bus)
                                .distinct()
                                .count();
    }

    /** A model on the wiring that the search has found, with all else to learn afresh; this one if it has found none. */
    NetworkModel rewired() {
        BelievedWiring found = search.found();
        if (found == null) {
            return this;
        }
        NetworkModel next = on(found);
        next.belief.report(belief.reported());
        findings.replace(Finding.Kind.UNEXPLAINED, List.of());
        return next;
    }

    /**
     * Learns from a converged fit on the network model alone.
     *
     * @param earlier the voltages of the step before; empty if there are none
     * @param sampled whether calibration is to take it
     * @param completed whether the mismatch is to take it
     * @return whether the corrections may have changed
     */
    boolean learn(
            long step,
            ScreenedFit fit,
            double[] earlier,
            List<CustomerModel> customers,
            boolean sampled,
            boolean completed) {
        List<Meter> voltmeters =
                completed && calibration.leavesMismatch() ? calibration.soundVoltmeters(fit.meters) : List.of();
        if (!voltmeters.isEmpty()) {
            if (mismatch == null || mismatch.lacks(voltmeters)) {
                mismatch = VoltageMismatch.of(voltmeters, mismatch, withTensor);
            }
            mismatch.observe(voltmeters);
        }
        boolean selected = sampled && calibration.learn(step, calibration.sample(fit, earlier, customers));
        if (selected) {
            if (!calibration.leavesMismatch()) {
                forgetMismatch();
            }
            boolean reported = !trusted && (calibration.isSettled() || findings.has(Finding.Kind.UNEXPLAINED));
            findings.replace(
                    Finding.Kind.UNEXPLAINED,
                    mismatch != null && reported ? List.of(mismatch.finding(network, findings)) : List.of());
        }
        return selected;
    }

    /** The network with its corrections, and switched as it is believed to be. */
    Network corrected() {
        Correction[] corrections = calibration.corrections();
        if (corrections == null) {
            corrections = new Correction[network.branches().size()];
            Arrays.fill(corrections, Correction.NONE);
        }
        return NetworkEdits.corrected(network, corrections, belief.switching());
    }

    void save(Checkpoint checkpoint) {
        wiring.save(checkpoint.child("wiring"));
        search.save(checkpoint.child("search"));
        belief.save(checkpoint.child("switching"));
        calibration.save(checkpoint.child("calibration"));
        if (mismatch != null) {
            mismatch.save(checkpoint.child("mismatch"));
        }
    }

    /** This model, or one on the wiring that was saved if that is another, with all that was saved. */
    NetworkModel restored(Checkpoint checkpoint, Network filed) {
        BelievedWiring saved = BelievedWiring.restore(checkpoint.child("wiring"), filed);
        NetworkModel model = saved.isSameAs(wiring) ? this : on(saved);
        model.restore(checkpoint, filed);
        return model;
    }

    private NetworkModel on(BelievedWiring other) {
        return new NetworkModel(other, new Circuits(other.network), trusted, withTensor, findings);
    }

    private void restore(Checkpoint checkpoint, Network filed) {
        search.restore(checkpoint.child("search"), filed);
        belief.restore(checkpoint.child("switching"));
        calibration.restore(checkpoint.child("calibration"));
        mismatch = VoltageMismatch.restore(checkpoint.child("mismatch"), withTensor);
    }
}
