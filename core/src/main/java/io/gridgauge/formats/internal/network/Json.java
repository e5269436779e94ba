package io.gridgauge.formats.internal.network;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.exc.StreamConstraintsException;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.MissingNode;
import io.gridgauge.grid.InputException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.regex.Pattern;

/** Parses the JSON of one file, and any JSON held in its strings, within one allowance of memory. */
public final class Json {
    private static final int MAX_TOKENS = 1_500_000;
    private static final int MAX_DEPTH = 50;
    private static final int MAX_STRING_LENGTH = 12_000_000;
    private static final Pattern START = Pattern.compile("\\s*+[{\\[]");
    private static final ObjectMapper TREES = new ObjectMapper()
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS)
            .enable(DeserializationFeature.FAIL_ON_READING_DUP_TREE_KEY);

    private long tokensLeft = MAX_TOKENS;

    public static boolean recognises(String text) {
        return START.matcher(text).lookingAt();
    }

    /** Accepts the bare {@code NaN} and {@code Infinity} that Python writes. */
    public JsonNode parse(String text) {
        JsonFactory factory = JsonFactory.builder()
                .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
                .disable(JsonFactory.Feature.INTERN_FIELD_NAMES)
                .streamReadConstraints(StreamReadConstraints.builder()
                        .maxNestingDepth(MAX_DEPTH)
                        .maxStringLength(MAX_STRING_LENGTH)
                        .maxTokenCount(Math.max(1, tokensLeft))
                        .build())
                .build();
        try (JsonParser parser = factory.createParser(text)) {
            JsonNode tree = TREES.readTree(parser);
            tokensLeft -= parser.currentTokenCount();
            return tree == null ? MissingNode.getInstance() : tree;
        } catch (StreamConstraintsException e) {
            throw new InputException(
                    "the JSON is past a limit: " + MAX_TOKENS + " tokens, " + MAX_DEPTH + " levels of nesting, "
                            + MAX_STRING_LENGTH + " characters in a string, or the length of a key or a number",
                    e);
        } catch (JsonProcessingException e) {
            throw new InputException(place(e) + "invalid JSON: " + cause(e), e);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private static String place(JsonProcessingException e) {
        JsonLocation at = e.getLocation();
        return at == null ? "" : "line " + at.getLineNr() + ", column " + at.getColumnNr() + ": ";
    }

    /** Jackson's message without its advice to programmers. */
    private static String cause(JsonProcessingException e) {
        String message = String.valueOf(e.getOriginalMessage());
        return message
                .split(" \\(start marker| \\(for \\w+ starting| \\(bound as| for `|: enable `| \\(not recog", 2)[0]
                .replaceAll("\\p{Cc}", "?");
    }
}
