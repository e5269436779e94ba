package io.gridgauge.solver.internal.atoms;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.solver.Shape;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** The tabulated products against plain sums, on a shape that leaves a part of a block and of a strip over. */
class SignProductsTest {
    private final Shape shape = new Shape(70, 2, 601);
    private final SplittableRandom random = new SplittableRandom(1);
    private final SignProducts signs = new SignProducts();
    private final List<Atom> atoms = Stream.generate(() ->
                    Atom.ofSigns(shape, numbers(shape.times()), numbers(shape.quantities()), numbers(shape.sites())))
            .limit(21)
            .toList();

    @BeforeEach
    void prepare() {
        signs.prepare(shape);
    }

    @Test
    void expandingSumsTheWeightedAtoms() {
        double[] weights = numbers(atoms.size());

        double[][] tensor = signs.expand(atoms, weights, 3);

        for (int t = 0; t < shape.times(); t++) {
            double[] slice = new double[shape.sliceSize()];
            for (int k = 0; k < atoms.size(); k++) {
                Vectors.add(
                        slice,
                        3 * weights[k] * atoms.get(k).timeSign(t),
                        atoms.get(k).pattern());
            }
            assertThat(tensor[t]).containsExactly(slice, within(1e-12));
        }
    }

    @Test
    void contractingGivesEachAtomsInnerProduct() {
        Arrays.setAll(signs.tensor(), t -> numbers(shape.sliceSize()));
        double[] products = new double[atoms.size()];

        signs.contract(new long[2], atoms, products);

        assertThat(products)
                .containsExactly(
                        atoms.stream()
                                .mapToDouble(atom -> atom.dot(signs.tensor()))
                                .toArray(),
                        within(1e-9));
    }

    private double[] numbers(int count) {
        return random.doubles(count, -1, 1).toArray();
    }
}
