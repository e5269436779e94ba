package io.gridgauge.stream.internal.wire;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import io.gridgauge.formats.internal.CsvLines;
import java.util.Base64;
import java.util.Objects;

/** Rejections as lines for people and scripts. An original that is not plain text is given in Base64. */
public final class RejectionText {
    public static final String CSV_HEADER = "reason,detail,feeder,topic,partition,offset,encoding,original\n";

    private record Original(String encoding, String text) {
        static Original of(byte[] bytes) {
            String text = new String(bytes, UTF_8);
            boolean plain = text.chars()
                    .noneMatch(c -> c == '\uFFFD' || (Character.isISOControl(c) && "\n\r\t".indexOf(c) < 0));
            return plain
                    ? new Original("text", text)
                    : new Original("base64", Base64.getEncoder().encodeToString(bytes));
        }
    }

    private RejectionText() {}

    /** A row, with its line feed. */
    public static String csv(RejectedInput rejection) {
        Original original = Original.of(rejection.original());
        CsvLines row = new CsvLines();
        row.text(rejection.reason()).text(printable(rejection.detail()));
        row.text(printable(Objects.toString(rejection.feeder(), ""))).text(printable(rejection.topic()));
        row.number(rejection.partition());
        // number() keeps ten digits, and an offset may have more.
        row.text(rejection.offset() < 0 ? "" : String.valueOf(rejection.offset()));
        row.text(original.encoding()).text(original.text()).endLine();
        return row.take();
    }

    /** An object on one line, with its line feed. */
    public static String json(RejectedInput rejection) {
        Original original = Original.of(rejection.original());
        return JsonNodeFactory.instance
                        .objectNode()
                        .put("reason", rejection.reason())
                        .put("detail", rejection.detail())
                        .put("feeder", rejection.feeder())
                        .put("topic", rejection.topic())
                        .put("partition", rejection.partition())
                        .put("offset", rejection.offset())
                        .put("encoding", original.encoding())
                        .put("original", original.text())
                + "\n";
    }

    /** These fields quote the sender, who must not be able to steer a terminal. */
    private static String printable(String text) {
        return text.replaceAll("\\p{Cc}", "?");
    }
}
