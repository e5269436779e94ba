package io.gridgauge.formats.internal.scada;

import io.gridgauge.formats.internal.table.Cells;
import io.gridgauge.formats.internal.table.TextInput;
import io.gridgauge.grid.InputException;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;

/** Reads a {@link SourceProfile} from lines of {@code setting = value}, with comments after a leading {@code #}. */
public final class ProfileFile {
    private static final int MAX_LINES = 2000;

    private ProfileFile() {}

    /** Throws an {@link InputException} that names the line that cannot be read. */
    public static SourceProfile read(Path file) {
        SourceProfile profile = SourceProfile.DEFAULTS;
        int number = 1;
        try (InputStream in = Files.newInputStream(file);
                BufferedReader lines = new BufferedReader(new TextInput(in, null))) {
            for (String line; (line = lines.readLine()) != null; number++) {
                if (number > MAX_LINES) {
                    throw new InputException("a profile has at most " + MAX_LINES + " lines");
                }
                profile = with(profile, Cells.trim(line));
            }
        } catch (InputException e) {
            throw e.at(file + ", line " + number);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return profile;
    }

    private static SourceProfile with(SourceProfile profile, String line) {
        if (line.isEmpty() || line.startsWith("#")) {
            return profile;
        }
        if (line.indexOf('\uFFFD') >= 0) {
            throw new InputException("this is not UTF-8; save the profile as that");
        }
        String[] parts = line.split("=", 2);
        if (parts.length < 2) {
            throw new InputException("expected a setting such as 'column.time = Zeit', not " + Cells.quoted(line));
        }
        String setting = Cells.trim(parts[0]).replaceFirst("^--", "");
        String value = Cells.trim(parts[1]).replaceFirst("^([\"'])(.*)\\1$", "$2");
        if (!setting.equalsIgnoreCase("version")) {
            return profile.with(setting, value);
        }
        if (!value.equals("1")) {
            throw new InputException("this release reads profiles of version 1, not " + Cells.quoted(value));
        }
        return profile;
    }
}
