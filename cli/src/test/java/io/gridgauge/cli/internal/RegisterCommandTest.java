package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.stream.internal.client.Cluster;
import io.gridgauge.stream.internal.client.KafkaSettings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class RegisterCommandTest {
    @TempDir
    Path directory;

    private Installation installation;
    private Path points;

    @BeforeEach
    void register() throws IOException {
        installation = Installation.in(directory, Map.of());
        points = Files.writeString(directory.resolve("points.csv"), "tag,bus,quantity\nP5,5,p_mw\n");
        installation.output(
                "register",
                "case9",
                "--feeder",
                "f1",
                "--points",
                points,
                "--step",
                "90s",
                "--trust-network",
                "--zone",
                "Europe/Berlin",
                "--late",
                "2h");
    }

    @Test
    void registeringAgainWarnsFirstAndSaysWhatItChanges() {
        CommandRun dry = installation.run("register", "case9", "--feeder", "f1", "--dry-run");
        CommandRun real = installation.run("register", "case9", "--feeder", "f1");

        assertThat(real.err())
                .containsSubsequence(
                        "warning: this drops the point map",
                        "give --step 1m30s",
                        "Registered f1",
                        "step: 1m30s -> 15m",
                        "trust_network: true -> false",
                        "late: 2h -> default",
                        "habits_zone: Europe/Berlin -> UTC",
                        "0 tags added, 0 changed, 1 removed");
        assertThat(dry.err()).isEqualTo(real.err().replace("Registered", "Would register"));
        assertThat(installation.run("register", "case9", "--feeder", "f1").err())
                .contains("nothing has changed")
                .doesNotContain("warning");
    }

    @Test
    void feedersAreListedAndShownAsFilesThatRegisterAgain() throws IOException {
        Path network = Files.writeString(
                directory.resolve("shown.feeder"),
                installation.output("register", "--feeder", "f1", "--show", "network"));
        Files.writeString(points, installation.output("register", "--feeder", "f1", "--show", "points"));

        assertThat(installation.output("register", "--list").lines().skip(1))
                .containsExactly("f1,case9,9,balanced,1,1m30s,96,6s,calibrated,,,true,true,2h,Europe/Berlin");
        assertThat(installation.output("register", "--show", "--feeder", "f1")).contains("\nstep: 1m30s\n");
        assertThat(installation
                        .run("register", network, "--feeder", "f1", "--points", points)
                        .err())
                .doesNotContain("point map", "network's data");
    }

    @Test
    void aTopicThatAProducerMadeIsNamedAndDoesNotFixTheOthersAtOnePartition() throws Exception {
        Installation other = Installation.in(directory, Map.of());
        KafkaSettings settings = other.settings();
        try (Admin admin = Admin.create(settings.kafka())) {
            admin.createTopics(List.of(new NewTopic(settings.topics().readings(), 1, (short) 1)))
                    .all()
                    .get();
            Installation.await("the topic", () -> !Cluster.describe(settings).isEmpty());
        }

        other.output("register", "case9", "--feeder", "f1");
        Installation.await(
                "all topics",
                () -> Cluster.describe(settings).size()
                        == settings.topics().all().size());

        assertThat(other.run("register", "case9", "--feeder", "f1").err())
                .contains("readings has one partition", "message.timestamp.type=LogAppendTime");
        assertThat(Cluster.describe(settings).get(settings.topics().estimates()).partitions())
                .isEqualTo(4);
    }

    @Test
    void retiringAnUnknownFeederIsAnError() {
        installation.output("register", "--feeder", "f1", "--retire");

        CommandRun again = installation.run("register", "--feeder", "f1", "--retire");

        assertThat(again.exitCode()).isEqualTo(2);
        assertThat(again.err()).contains("no such feeder as 'f1'").doesNotContain("Retired");
        assertThat(installation.output("register", "--list")).hasLineCount(1);
    }
}
