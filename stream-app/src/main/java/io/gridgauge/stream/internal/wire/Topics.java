package io.gridgauge.stream.internal.wire;

import io.gridgauge.grid.InputException;
import java.util.List;

/** The names of one installation's topics. */
public record Topics(String prefix) {
    public static final Topics DEFAULT = new Topics("gridgauge");

    public Topics {
        // Kafka allows 249 characters, and the application's internal topics add long suffixes.
        if (!prefix.matches("[A-Za-z0-9][A-Za-z0-9._-]{0,99}")) {
            throw new InputException(
                    "the topic prefix '" + prefix + "' must be up to 100 letters, digits, dots, dashes or underscores");
        }
    }

    public String readings() {
        return prefix + ".readings";
    }

    public String feeders() {
        return prefix + ".feeders";
    }

    public String estimates() {
        return prefix + ".estimates";
    }

    public String estimatesJson() {
        return prefix + ".estimates.json";
    }

    public String phases() {
        return prefix + ".estimates.phases";
    }

    public String revised() {
        return prefix + ".estimates.revised";
    }

    public String findings() {
        return prefix + ".findings";
    }

    public String rejected() {
        return prefix + ".rejected";
    }

    /** Every topic, the two inputs first. */
    public List<String> all() {
        return List.of(
                readings(), feeders(), estimates(), estimatesJson(), phases(), revised(), findings(), rejected());
    }
}
