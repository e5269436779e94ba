package io.gridgauge.solver;

/**
 * The sizes of a three-way tensor. Flattened, time runs slowest and the site fastest.
 *
 * @param times the number of time slices, T
 * @param quantities the number of quantities at each site, N
 * @param sites the number of sites, M
 */
public record Shape(int times, int quantities, int sites) {
    public Shape {
        if (times < 1 || quantities < 1 || sites < 1 || (double) times * quantities * sites > Integer.MAX_VALUE) {
            throw new IllegalArgumentException("A tensor needs positive sizes and fewer than 2^31 entries, not %dx%dx%d"
                    .formatted(times, quantities, sites));
        }
    }

    /** The number of entries in one time slice. */
    public int sliceSize() {
        return quantities * sites;
    }

    /** The number of entries in the tensor. */
    public int size() {
        return times * sliceSize();
    }

    /**
     * An entry's position in the flattened tensor.
     *
     * @throws IndexOutOfBoundsException if the entry lies outside the tensor
     */
    public int index(int time, int quantity, int site) {
        if (time < 0 || time >= times || quantity < 0 || quantity >= quantities || site < 0 || site >= sites) {
            throw new IndexOutOfBoundsException("Entry (%d, %d, %d) lies outside a %dx%dx%d tensor"
                    .formatted(time, quantity, site, times, quantities, sites));
        }
        return (time * quantities + quantity) * sites + site;
    }
}
