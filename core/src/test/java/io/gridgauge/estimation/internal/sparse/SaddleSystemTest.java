package io.gridgauge.estimation.internal.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.gridgauge.formats.NetworkFiles;
import io.gridgauge.grid.internal.Admittance;
import io.gridgauge.grid.internal.Circuit;
import java.util.SplittableRandom;
import java.util.stream.IntStream;
import org.ejml.data.DMatrixRMaj;
import org.ejml.dense.row.CommonOps_DDRM;
import org.ejml.dense.row.mult.VectorVectorMult_DDRM;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class SaddleSystemTest {
    /** Meshed, so that the factor has fill. */
    private final Circuit circuit = Circuit.of(NetworkFiles.read("case14"));

    private final int size = 4 * circuit.nodeCount();
    private final SaddleSystem sparse = new SaddleSystem(
            circuit.nodeCount(), circuit.factor().start(), circuit.factor().later());
    private final DMatrixRMaj dense = new DMatrixRMaj(size, size);

    @ParameterizedTest
    @ValueSource(longs = {1, 2, 3, 4, 5})
    void solvesAndInvertsAsADenseLibraryDoes(long seed) {
        SplittableRandom random = new SplittableRandom(seed);
        fill(random);
        double[] x = random.doubles(size, -1, 1).toArray();
        DMatrixRMaj inverse = new DMatrixRMaj(size, size);
        assertThat(CommonOps_DDRM.invert(dense, inverse)).isTrue();
        DMatrixRMaj expected = CommonOps_DDRM.mult(inverse, new DMatrixRMaj(x), null);

        assertThat(sparse.factorise()).isTrue();
        sparse.solve(x);
        sparse.invertSelected();

        assertThat(x).containsExactly(expected.data, within(1e-10));
        Admittance y = circuit.admittance();
        for (int i = 0; i < circuit.nodeCount(); i++) {
            for (int e = y.rowStart()[i]; e < y.rowStart()[i + 1]; e++) {
                int j = y.column()[e];
                double[] part = new double[4];
                sparse.multiplierInverse(i, j, part);
                for (int k = 0; k < 4; k++) {
                    assertThat(part[k]).isCloseTo(inverse.get(4 * i + 2 + k / 2, 4 * j + 2 + k % 2), within(1e-10));
                }
                int[] nodes = IntStream.of(i, j).sorted().distinct().toArray();
                double[] gradient = random.doubles(2L * nodes.length, -1, 1).toArray();
                DMatrixRMaj scattered = new DMatrixRMaj(size, 1);
                for (int k = 0; k < gradient.length; k++) {
                    scattered.set(4 * nodes[k / 2] + k % 2, gradient[k]);
                }
                assertThat(sparse.voltageVariance(nodes, gradient))
                        .isCloseTo(VectorVectorMult_DDRM.innerProdA(scattered, inverse, scattered), within(1e-10));
            }
        }
    }

    @Test
    void aSystemWithNoEquationsIsSingular() {
        assertThat(sparse.factorise()).isFalse();
    }

    /** A third of the nodes have G = 0, as unmetered ones do, and a third D = 0, as junctions do. */
    private void fill(SplittableRandom random) {
        Admittance y = circuit.admittance();
        for (int i = 0; i < circuit.nodeCount(); i++) {
            for (int e = y.rowStart()[i]; e < y.rowStart()[i + 1]; e++) {
                int j = y.column()[e];
                double strong = i == j ? 8 : 0;
                double[] block = random.doubles(4, -1, 1).toArray();
                block[0] += strong;
                block[3] += strong;
                sparse.addJacobian(i, j, block[0], block[1], block[2], block[3]);
                for (int k = 0; k < 4; k++) {
                    dense.add(4 * i + 2 + k / 2, 4 * j + k % 2, block[k]);
                    dense.add(4 * j + k % 2, 4 * i + 2 + k / 2, block[k]);
                }
            }
            addDefinite(i, 0, i % 3 == 0 ? 0 : 1, random);
            addDefinite(i, 2, i % 3 == 1 ? 0 : -1, random);
        }
    }

    private void addDefinite(int node, int first, double sign, SplittableRandom random) {
        for (int r = first; r < first + 2; r++) {
            for (int c = r; c < first + 2; c++) {
                double value = sign * (r == c ? random.nextDouble(1, 2) : random.nextDouble(-1, 1));
                sparse.add(node, r, node, c, value);
                dense.add(4 * node + r, 4 * node + c, value);
                dense.set(4 * node + c, 4 * node + r, dense.get(4 * node + r, 4 * node + c));
            }
        }
    }
}
