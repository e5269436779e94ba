package io.gridgauge.grid;

import io.gridgauge.grid.internal.model.Require;

/**
 * A switch between one end of a branch and its bus. While it is open, the other end still draws the branch's charging
 * power. Disconnectors and branches share one set of ids.
 *
 * @param branch the branch's id
 * @param closed its state until a reading says otherwise
 */
public record Disconnector(String id, String branch, End end, boolean closed) {
    public Disconnector {
        Require.id(id);
    }
}
