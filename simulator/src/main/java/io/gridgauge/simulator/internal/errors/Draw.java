package io.gridgauge.simulator.internal.errors;

import io.gridgauge.grid.Branch;
import io.gridgauge.grid.InputException;
import io.gridgauge.grid.Network;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Random;
import java.util.function.Predicate;
import java.util.random.RandomGenerator;
import java.util.stream.IntStream;

/** Random choices among a network's elements, which say what the network lacks when there is nothing to choose. */
final class Draw {
    private final Network network;
    private final String purpose;
    final RandomGenerator random;

    /** @param purpose the label of the error or event */
    Draw(Network network, String purpose, RandomGenerator random) {
        this.network = network;
        this.purpose = purpose;
        this.random = random;
    }

    /** @param needed what the candidates are, with its article */
    <T> T one(List<T> candidates, String needed) {
        return require(candidates, needed).get(random.nextInt(candidates.size()));
    }

    /** So large a share of the candidates, rounded up. */
    <T> List<T> share(List<T> candidates, double share, String needed) {
        List<T> shuffled = new ArrayList<>(require(candidates, needed));
        Collections.shuffle(shuffled, new Random(random.nextLong()));
        return shuffled.subList(0, (int) Math.ceil(share * shuffled.size() - 1e-9));
    }

    <T> List<T> require(List<T> candidates, String needed) {
        if (candidates.isEmpty()) {
            throw new InputException("'" + purpose + "' needs " + needed + ", and " + network.name() + " has none");
        }
        return candidates;
    }

    /** The indices of the branches that pass a test. */
    List<Integer> branches(Predicate<Branch> test) {
        return IntStream.range(0, network.branches().size())
                .filter(index -> test.test(network.branches().get(index)))
                .boxed()
                .toList();
    }
}
