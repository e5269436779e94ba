package io.gridgauge.cli.internal.bench;

import java.util.Arrays;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;

/**
 * Times workloads in the calling thread's CPU time. Each is first run until its window is full and the JIT compiler has
 * had its time. They then take turns for several rounds, so that a busy spell of the machine hits all alike.
 */
final class Stopwatch {
    private static final int ROUNDS = 7;
    private static final int BATCH_STEPS = 8;
    private static final int MOST_SETTLING_ROUNDS = 10;
    /** The compiler has settled once a round keeps it busy for less than this share of the measuring time. */
    private static final double SETTLED_SHARE = 0.1;

    private final double seconds;

    /** The median round's cost of one step. */
    record Cost(double millis, double allocatedBytes) {}

    /** @param seconds the least CPU time for which each workload is warmed up, and then for which it is measured */
    Stopwatch(double seconds) {
        this.seconds = seconds;
    }

    List<Cost> measure(int window, List<? extends TimedWork> workloads) {
        workloads.forEach(workload -> warmUp(window, workload));
        awaitCompiler(workloads);
        return inTurns(workloads);
    }

    /** On a busy machine the compiler lags, and whatever is timed first would seem slow. */
    private void awaitCompiler(List<? extends TimedWork> workloads) {
        for (int round = 0; round < MOST_SETTLING_ROUNDS && seconds > 0; round++) {
            double before = Resources.compilerSeconds();
            workloads.forEach(workload -> run(workload, BATCH_STEPS, seconds / 4));
            if (Resources.compilerSeconds() - before < SETTLED_SHARE * seconds) {
                return;
            }
        }
    }

    /** Measures workloads that are already warm. */
    private List<Cost> inTurns(List<? extends TimedWork> workloads) {
        Cost[][] rounds = new Cost[workloads.size()][ROUNDS];
        for (int round = 0; round < ROUNDS; round++) {
            for (int i = 0; i < workloads.size(); i++) {
                rounds[i][round] = run(workloads.get(i), BATCH_STEPS, seconds / ROUNDS);
            }
        }
        return Arrays.stream(rounds).map(Stopwatch::median).toList();
    }

    /** The mean cost of the same further steps of each workload, for work whose cost changes with its age. */
    static List<Cost> overSteps(int steps, List<? extends TimedWork> workloads) {
        int rounds = steps / BATCH_STEPS;
        double[] millis = new double[workloads.size()], bytes = new double[workloads.size()];
        for (int round = 0; round < rounds; round++) {
            for (int i = 0; i < workloads.size(); i++) {
                Cost cost = run(workloads.get(i), BATCH_STEPS, 0);
                millis[i] += cost.millis() / rounds;
                bytes[i] += cost.allocatedBytes() / rounds;
            }
        }
        return IntStream.range(0, millis.length)
                .mapToObj(i -> new Cost(millis[i], bytes[i]))
                .toList();
    }

    void warmUp(int window, TimedWork workload) {
        run(workload, window + window / 2, seconds);
    }

    private static Cost run(TimedWork workload, int leastSteps, double leastSeconds) {
        long steps = 0;
        double spent = 0;
        long allocated = 0;
        while (steps < leastSteps || spent < leastSeconds) {
            Runnable work = workload.prepare(BATCH_STEPS);
            allocated -= Resources.threadAllocatedBytes();
            spent -= Resources.threadCpuSeconds();
            work.run();
            spent += Resources.threadCpuSeconds();
            allocated += Resources.threadAllocatedBytes();
            steps += BATCH_STEPS;
        }
        return new Cost(1000 * spent / (double) steps, (double) allocated / (double) steps);
    }

    private static Cost median(Cost[] rounds) {
        Arrays.sort(rounds, Comparator.comparingDouble(Cost::millis));
        return rounds[rounds.length / 2];
    }
}
