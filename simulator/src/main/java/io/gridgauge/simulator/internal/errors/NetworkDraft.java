package io.gridgauge.simulator.internal.errors;

import io.gridgauge.grid.Appliance;
import io.gridgauge.grid.Branch;
import io.gridgauge.grid.Network;
import io.gridgauge.grid.PiSection;
import io.gridgauge.grid.TapChanger;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import org.jspecify.annotations.Nullable;

/** A network's branches and appliances, open to change. Buses and the order of branches stay as they are. */
final class NetworkDraft {
    final List<Branch> branches;
    final List<Appliance> appliances;
    private final Network original;

    NetworkDraft(Network original) {
        this.original = original;
        branches = new ArrayList<>(original.branches());
        appliances = new ArrayList<>(original.appliances());
    }

    void setClosed(int index, boolean closed) {
        Branch branch = branches.get(index);
        replace(index, branch.from(), branch.to(), branch.section(), closed);
    }

    void setSection(int index, PiSection section) {
        Branch branch = branches.get(index);
        replace(index, branch.from(), branch.to(), section, branch.closed());
    }

    void scaleImpedance(int index, double factor) {
        PiSection old = branches.get(index).section();
        setSection(
                index,
                new PiSection(
                        old.series().times(factor), old.reverseSeries().times(factor), old.fromShunt(), old.toShunt()));
    }

    /** Moves the end that is at one bus to another. */
    void moveEnd(int index, String bus, String newBus) {
        Branch branch = branches.get(index);
        String from = branch.from().equals(bus) ? newBus : branch.from();
        String to = branch.to().equals(bus) ? newBus : branch.to();
        replace(index, from, to, branch.section(), branch.closed());
    }

    void setRatio(int index, double fromRatio) {
        replaceWinding(index, fromRatio, ((Branch.Transformer) branches.get(index)).tapChanger());
    }

    void setTap(int index, double position) {
        Branch.Transformer transformer = (Branch.Transformer) branches.get(index);
        TapChanger old = Objects.requireNonNull(transformer.tapChanger());
        replaceWinding(
                index,
                transformer.fromRatio(),
                new TapChanger(
                        old.end(),
                        position,
                        old.neutral(),
                        old.min(),
                        old.max(),
                        old.stepPercent(),
                        old.stepDeg(),
                        old.table()));
    }

    Network build() {
        Network.Builder builder = Network.builder(original.name(), original.baseMva());
        original.buses().forEach(builder::add);
        branches.forEach(builder::add);
        original.disconnectors().forEach(builder::add);
        appliances.forEach(builder::add);
        return builder.build();
    }

    private void replaceWinding(int index, double fromRatio, @Nullable TapChanger changer) {
        Branch.Transformer t = (Branch.Transformer) branches.get(index);
        branches.set(
                index,
                new Branch.Transformer(
                        t.id(),
                        t.from(),
                        t.to(),
                        t.section(),
                        t.rating(),
                        t.closed(),
                        fromRatio,
                        t.toRatio(),
                        t.shiftDeg(),
                        changer));
    }

    private void replace(int index, String from, String to, PiSection section, boolean closed) {
        Branch old = branches.get(index);
        Branch changed;
        if (old instanceof Branch.Transformer t) {
            changed = new Branch.Transformer(
                    t.id(),
                    from,
                    to,
                    section,
                    t.rating(),
                    closed,
                    t.fromRatio(),
                    t.toRatio(),
                    t.shiftDeg(),
                    t.tapChanger());
        } else if (old instanceof Branch.Switch) {
            changed = new Branch.Switch(old.id(), from, to, section, old.rating(), closed);
        } else {
            changed = new Branch.Line(old.id(), from, to, section, old.rating(), closed);
        }
        branches.set(index, changed);
    }
}
