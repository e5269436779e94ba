package io.gridgauge.estimation.internal.method;

import io.gridgauge.estimation.internal.baddata.ScreenedFit;
import io.gridgauge.estimation.internal.baddata.Symptoms;
import io.gridgauge.estimation.internal.calibration.Calibration;
import io.gridgauge.estimation.internal.loads.CustomerModel;
import io.gridgauge.estimation.internal.topology.Bands;
import io.gridgauge.estimation.internal.topology.BelievedCustomers;
import io.gridgauge.estimation.internal.topology.CandidateFits;
import io.gridgauge.estimation.internal.topology.MissingLoadMonitor;
import io.gridgauge.estimation.internal.topology.PhaseMonitor;
import io.gridgauge.estimation.internal.topology.SupplyMonitor;
import io.gridgauge.estimation.internal.topology.SwitchMonitor;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.internal.Switching;
import io.gridgauge.readings.Checkpoint;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The searches for discrete errors, gravest first. */
final class Monitors {
    final SupplyMonitor supply;
    final SwitchMonitor switches;
    final MissingLoadMonitor missingLoads = new MissingLoadMonitor();
    final PhaseMonitor phases = new PhaseMonitor();

    Monitors(Network network) {
        supply = new SupplyMonitor(network);
        switches = new SwitchMonitor(network);
    }

    /**
     * A switching that explains the step better than the believed one, if one has been found.
     *
     * @param earlier the voltages of the step before
     */
    @Nullable
    Switching switching(
            LiveStep step, NetworkModel model, double[] earlier, List<CustomerModel> customers, Bands bands) {
        Switching found = supply.examine(step.screened, model.belief, step.candidates());
        if (found != null) {
            switches.forget();
            return found;
        }
        Calibration calibration = model.calibration;
        Symptoms symptoms = step.symptoms;
        // A slight shift says little of the switches while the model is still being learnt, or known to be off.
        boolean fitted = calibration.isSettled() && !calibration.doubtsWiring();
        return switches.examine(
                step.screened.fit.layout.circuit,
                symptoms.acute() || symptoms.strained(),
                symptoms.shifted() && fitted,
                model.belief,
                step.candidates(),
                fit -> calibration.couldExplain(calibration.sample(fit, earlier, customers)),
                bands);
    }

    /** The customers as the step shows them; the same object if that is no different. */
    BelievedCustomers customers(ScreenedFit step, CandidateFits fits, BelievedCustomers believed) {
        BelievedCustomers found = missingLoads.examine(step, believed);
        return found != believed ? found : phases.examine(step, believed, fits);
    }

    void save(Checkpoint checkpoint) {
        supply.save(checkpoint.child("supply"));
        switches.save(checkpoint.child("switches"));
        missingLoads.save(checkpoint.child("loads"));
        phases.save(checkpoint.child("phases"));
    }

    void restore(Checkpoint checkpoint) {
        supply.restore(checkpoint.child("supply"));
        switches.restore(checkpoint.child("switches"));
        missingLoads.restore(checkpoint.child("loads"));
        phases.restore(checkpoint.child("phases"));
    }
}
