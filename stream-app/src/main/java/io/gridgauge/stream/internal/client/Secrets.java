package io.gridgauge.stream.internal.client;

import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.Map;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Resolves {@code ${env:NAME}} and {@code ${file:PATH}} in a property's value, so that it need hold no secret. */
final class Secrets {
    /** A path with a colon is Kafka's own {@code ${file:PATH:KEY}}, which is left to its config providers. */
    private static final Pattern REFERENCE = Pattern.compile("\\$\\{(env|file):([^}:]+)}");

    private Secrets() {}

    static String resolve(String key, String value, Map<String, String> environment) {
        return REFERENCE.matcher(value).replaceAll(reference -> {
            String name = reference.group(2);
            String secret = reference.group(1).equals("env") ? variable(key, name, environment) : file(key, name);
            return Matcher.quoteReplacement(secret);
        });
    }

    private static String variable(String key, String name, Map<String, String> environment) {
        String value = environment.get(name);
        if (value == null) {
            throw new InputException(key + " refers to the environment variable " + name + ", which is not set");
        }
        return value;
    }

    private static String file(String key, String path) {
        try {
            return Files.readString(Path.of(path)).replaceFirst("\\R\\z", "");
        } catch (IOException | InvalidPathException e) {
            throw new InputException(key + " refers to the file " + path + ", which cannot be read");
        }
    }
}
