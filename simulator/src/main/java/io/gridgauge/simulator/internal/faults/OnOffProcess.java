package io.gridgauge.simulator.internal.faults;

import java.util.random.RandomGenerator;

/** A condition that comes and goes: a two-state Markov chain that is on for a given share of the steps. */
final class OnOffProcess {
    private final double onset;
    private final double ending;
    private int age;

    /** @param meanSteps how long a spell lasts on average, unless the share is so high that it must last longer */
    OnOffProcess(double share, double meanSteps) {
        onset = Math.min(1, share / ((1 - share) * meanSteps));
        ending = Math.min(1 / meanSteps, (1 - share) / share);
    }

    void advance(RandomGenerator random) {
        if (age == 0) {
            age = random.nextDouble() < onset ? 1 : 0;
        } else {
            age = random.nextDouble() < ending ? 0 : age + 1;
        }
    }

    /** The steps for which it has been on, this one included; zero while it is off. */
    int age() {
        return age;
    }
}
