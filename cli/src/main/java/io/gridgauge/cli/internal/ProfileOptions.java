package io.gridgauge.cli.internal;

import io.gridgauge.formats.internal.scada.ProfileFile;
import io.gridgauge.formats.internal.scada.SourceProfile;
import io.gridgauge.grid.InputException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;

/** The flags that name a source's columns or JSON fields, and its codes. */
final class ProfileOptions {
    @Option(
            names = "--profile",
            paramLabel = "FILE",
            description = "The source's settings, as lines such as 'column.time = Zeit'. Flags add to it.")
    private @Nullable Path file;

    @Option(
            names = "--column",
            paramLabel = "ROLE=NAME",
            description = "Name a column or field: time, date, start, end, zone, feeder, bus, branch, quantity, phase,"
                    + " tag, meter, channel, value, unit, scale, sigma, quality or invalid.")
    private List<String> columns = new ArrayList<>();

    @Option(names = "--ignore-column", paramLabel = "NAME", description = "A column or field that does not matter.")
    private List<String> ignored = new ArrayList<>();

    @Option(names = "--good-quality", paramLabel = "CODES", description = "More quality codes that are good, as 0,A.")
    private List<String> good = new ArrayList<>();

    @Option(names = "--bad-quality", paramLabel = "CODES", description = "Quality codes that mean 'not read'.")
    private List<String> bad = new ArrayList<>();

    @Option(names = "--no-value", paramLabel = "TEXT", description = "A value that means 'not read', such as -9999.")
    private List<String> placeholders = new ArrayList<>();

    @Option(names = "--state", paramLabel = "WORD=N", description = "The number that a word stands for, as Tripped=0.")
    private List<String> states = new ArrayList<>();

    SourceProfile profile() {
        SourceProfile profile = file == null ? SourceProfile.DEFAULTS : ProfileFile.read(file);
        profile = withPairs(profile, "column", columns);
        profile = withEach(profile, "ignore-column", ignored);
        profile = withEach(profile, "good-quality", good);
        profile = withEach(profile, "bad-quality", bad);
        profile = withEach(profile, "no-value", placeholders);
        return withPairs(profile, "state", states);
    }

    private static SourceProfile withEach(SourceProfile profile, String setting, List<String> values) {
        for (String value : values) {
            profile = profile.with(setting, value);
        }
        return profile;
    }

    private static SourceProfile withPairs(SourceProfile profile, String setting, List<String> pairs) {
        for (String pair : pairs) {
            String[] parts = pair.split("=", 2);
            if (parts.length < 2) {
                throw new InputException("--" + setting + " needs two things with = between them, not '" + pair + "'");
            }
            profile = profile.with(setting + "." + parts[0], parts[1]);
        }
        return profile;
    }
}
