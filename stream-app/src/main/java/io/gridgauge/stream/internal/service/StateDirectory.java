package io.gridgauge.stream.internal.service;

import io.gridgauge.grid.InputException;
import io.gridgauge.stream.internal.client.TopicInfo;
import java.io.IOException;
import java.io.Reader;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Instant;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.kafka.common.utils.Utils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Where an instance keeps its local copy of the changelog. A temporary one is deleted on closing.
 *
 * <p>Kafka Streams brings a task's copy up to date by reading the changelog from where it left off. If compaction has
 * dropped tombstones since, what they deleted stays in the copy (KAFKA-19943). So a file beside the copies says when
 * each was last in use and from which topic it was made, and a copy that it does not vouch for is discarded. The
 * folders' own dates would not do, since a restore from a backup renews them.
 */
record StateDirectory(Path path, boolean temporary) implements AutoCloseable {
    private static final Logger LOG = LoggerFactory.getLogger(StateDirectory.class);
    private static final Pattern TASK_ID = Pattern.compile("\\d+_\\d+");

    static StateDirectory open(Optional<Path> chosen) throws IOException {
        if (chosen.isEmpty()) {
            return new StateDirectory(Files.createTempDirectory("gridgauge-state"), true);
        }
        Path path = chosen.get();
        try {
            Files.createDirectories(path);
        } catch (IOException e) {
            throw new InputException(Option.STATE_DIR.key() + ": cannot make the directory " + path, e);
        }
        if (!Files.isWritable(path)) {
            throw new InputException(Option.STATE_DIR.key() + ": cannot write to " + path);
        }
        return new StateDirectory(path, false);
    }

    /** Deletes the copies that could be out of date. Call it after Kafka Streams has locked the folder, and before it starts. */
    void discardStaleCopies(TopicLayout layout, Instant now) throws IOException {
        Path copies = path.resolve(layout.applicationId());
        Properties stamps = readStamps(layout.applicationId());
        String changelogId = layout.changelog().map(TopicInfo::id).orElse("");
        Instant oldest = now.minus(layout.tombstoneRetention().dividedBy(2));
        try (Stream<Path> folders = Files.list(copies)) {
            for (Path folder : folders.toList()) {
                String task = folder.getFileName().toString();
                if (TASK_ID.matcher(task).matches()
                        && !vouches(stamps.getProperty(task, ""), changelogId, oldest, now)) {
                    LOG.info("The local state in {} may be out of date, and is read again from the changelog", folder);
                    Utils.delete(folder.toFile());
                }
            }
        }
    }

    /** Records that these tasks' copies follow the changelog with this id at this time. */
    void stamp(String applicationId, Set<String> tasks, String changelogId, Instant now) throws IOException {
        Properties stamps = readStamps(applicationId);
        tasks.forEach(task -> stamps.setProperty(task, changelogId + " " + now.toEpochMilli()));
        Path draft = path.resolve(applicationId + ".stamps.new");
        try (Writer out = Files.newBufferedWriter(draft)) {
            stamps.store(out, "For each task: the changelog topic's id, and when its copy was last in use");
        }
        Files.move(draft, stampFile(applicationId), StandardCopyOption.ATOMIC_MOVE);
    }

    @Override
    public void close() throws IOException {
        if (temporary) {
            Utils.delete(path.toFile());
        }
    }

    private static boolean vouches(String stamp, String changelogId, Instant oldest, Instant now) {
        if (!stamp.matches(Pattern.quote(changelogId) + " \\d{1,15}")) {
            return false;
        }
        Instant time = Instant.ofEpochMilli(Long.parseLong(stamp.substring(changelogId.length() + 1)));
        return time.isAfter(oldest) && !time.isAfter(now);
    }

    /** A file that is missing or damaged vouches for nothing. */
    private Properties readStamps(String applicationId) {
        Properties stamps = new Properties();
        try (Reader in = Files.newBufferedReader(stampFile(applicationId))) {
            stamps.load(in);
        } catch (IOException | IllegalArgumentException e) {
            stamps.clear();
        }
        return stamps;
    }

    private Path stampFile(String applicationId) {
        return path.resolve(applicationId + ".stamps.v1");
    }
}
