package io.gridgauge.cli.internal;

import static org.assertj.core.api.Assertions.assertThat;

import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import io.gridgauge.formats.FeederFile;
import io.gridgauge.simulator.internal.RadialFeeders;
import io.gridgauge.stream.internal.client.Cluster;
import io.gridgauge.stream.internal.client.Subscription;
import io.gridgauge.stream.internal.service.EstimatorService;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.ScramCredentialInfo;
import org.apache.kafka.clients.admin.ScramMechanism;
import org.apache.kafka.clients.admin.UserScramCredentialUpsertion;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.errors.PolicyViolationException;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.apache.kafka.server.policy.CreateTopicPolicy;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** A broker with SASL over TLS, on which each principal has just the ACLs that docs/security.md lists. */
class SecuredClusterTest {
    private static final String PASSWORD = "correct-horse";

    @TempDir
    static Path directory;

    private static EmbeddedBroker broker;
    private static TestCertificate certificate;
    private static String address;
    private static Path readings;

    /** As hosted clusters have, here for the topics whose names start with {@code capped}. */
    public static final class SizePolicy implements CreateTopicPolicy {
        @Override
        public void validate(RequestMetadata request) {
            if (request.topic().startsWith("capped")
                    && Integer.parseInt(request.configs().getOrDefault("max.message.bytes", "0")) > 8_000_000) {
                throw new PolicyViolationException("records may have at most 8 MB");
            }
        }

        @Override
        public void configure(Map<String, ?> configs) {}

        @Override
        public void close() {}
    }

    @BeforeAll
    static void startBroker() throws Exception {
        certificate = TestCertificate.createIn(directory);
        address = "127.0.0.1:" + EmbeddedBroker.freePort();
        StringBuilder users = new StringBuilder("org.apache.kafka.common.security.plain.PlainLoginModule required");
        List.of("register", "producer", "subscriber", "run")
                .forEach(user -> users.append(" user_%s=\"%s\"".formatted(user, PASSWORD)));
        Map<String, String> settings = new HashMap<>(Map.of(
                "listeners",
                "SECURE://" + address,
                "advertised.listeners",
                "SECURE://" + address,
                "listener.security.protocol.map",
                "SECURE:SASL_SSL",
                "sasl.enabled.mechanisms",
                "PLAIN,SCRAM-SHA-512",
                "listener.name.secure.scram-sha-512.sasl.jaas.config",
                "org.apache.kafka.common.security.scram.ScramLoginModule required;",
                "listener.name.secure.plain.sasl.jaas.config",
                users + ";",
                "ssl.keystore.location",
                certificate.store().toString(),
                "ssl.keystore.password",
                TestCertificate.PASSWORD,
                "authorizer.class.name",
                "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "super.users",
                "User:ANONYMOUS"));
        settings.put("create.topic.policy.class.name", SizePolicy.class.getName());
        broker = EmbeddedBroker.start(0, directory.resolve("broker"), settings);
        List<AclBinding> acls = documentedAcls();
        try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", broker.bootstrap()))) {
            admin.alterUserScramCredentials(List.of(new UserScramCredentialUpsertion(
                            "subscriber", new ScramCredentialInfo(ScramMechanism.SCRAM_SHA_512, 4096), PASSWORD)))
                    .all()
                    .get();
            admin.createAcls(acls).all().get();
            Installation.await(
                    "the ACLs",
                    () -> admin.describeAcls(AclBindingFilter.ANY)
                            .values()
                            .get()
                            .containsAll(acls));
        }
        readings = Files.writeString(directory.resolve("readings.csv"), """
                time,feeder,bus,quantity,value
                2025-06-02T00:00:00Z,f1,5,p_mw,-90
                2025-06-02T00:00:00Z,f1,99,p_mw,-1
                """);
        as("register", Map.of()).output("register", "case9", "--feeder", "f1");
    }

    @AfterAll
    static void stopBroker() {
        broker.close();
    }

    @Test
    @SuppressWarnings("try") // The service only has to be running.
    void everyCommandWorksWithJustItsDocumentedAcls() throws Exception {
        Installation subscriber = as("subscriber", Map.of("sasl.mechanism", "SCRAM-SHA-512"));
        as("producer", Map.of()).output("replay", readings);

        try (EstimatorService service = EstimatorService.start(
                as("run", Map.of("gridgauge.json", "true")).settings())) {
            Installation.take(1, Subscription.estimates(subscriber.settings(), true));
            Installation.take(1, Subscription.rejections(subscriber.settings(), true));
        }

        assertThat(subscriber.output("tail", "--from-beginning", "--until-idle", "0s"))
                .hasLineCount(1 + 9);
    }

    @Test
    void underATopicPolicyRegisterTakesWhatIsAllowedAndSaysWhatALargeFeederNeeds() throws Exception {
        Path large =
                Files.writeString(directory.resolve("large.feeder"), FeederFile.write(RadialFeeders.generate(7000, 1)));
        Installation defaults = capped("capped1", Map.of());
        Installation allowed = capped("capped2", Map.of("topic.max.message.bytes", "8000000"));
        Installation refused = capped("capped3", Map.of("topic.max.message.bytes", "9000000"));
        for (Installation each : List.of(defaults, allowed)) {
            each.output("register", "case9", "--feeder", "f1");
            Installation.await(
                    "all topics",
                    () -> Cluster.describe(each.settings()).size()
                            == each.settings().topics().all().size());
        }

        assertThat(defaults.run("register", large, "--feeder", "f2", "--method", "wls")
                        .err())
                .contains("Registered f2", "MB on capped1.estimates, which takes 1.0 MB. Set max.message.bytes=3145728")
                .doesNotContain("retention.ms");
        assertThat(allowed.run("register", large, "--feeder", "f2", "--method", "wls")
                        .err())
                .doesNotContain("warning");
        assertThat(refused.run("register", "case9", "--feeder", "f1").err())
                .contains("at most 8 MB", "topic.max.message.bytes");
    }

    @Test
    void aWrongPasswordIsAClearErrorInEveryCommand() throws IOException {
        Installation wrong = as("run", Map.of("sasl.password", "hunter2"));

        assertThat(List.of(
                        wrong.run("register", "case9", "--feeder", "f1"),
                        wrong.run("replay", readings),
                        wrong.run("tail"),
                        wrong.run("run"),
                        wrong.run("simulate"),
                        wrong.run("mqtt", "mqtt://127.0.0.1:" + EmbeddedBroker.freePort(), "--topic", "#")))
                .allSatisfy(run -> {
                    assertThat(run.exitCode()).as(run.err()).isEqualTo(1);
                    assertThat(run.err())
                            .contains("Invalid username or password", address)
                            .doesNotContain("hunter2")
                            .hasLineCount(1);
                });
    }

    @Test
    void aCertificateThatDoesNotNameTheHostIsRefused() throws IOException {
        CommandRun run = as("subscriber", Map.of("bootstrap.servers", address.replace("127.0.0.1", "localhost")))
                .run("tail");

        assertThat(run.exitCode()).isEqualTo(1);
        assertThat(run.err()).contains("SSL handshake failed", "ssl.truststore.location");
    }

    @Test
    void aMissingAclIsAClearError() throws IOException {
        CommandRun read = as("producer", Map.of()).run("tail");
        CommandRun write = as("run", Map.of()).run("replay", readings);

        assertThat(read.err()).contains("cannot read gridgauge.estimates", "ACLs");
        assertThat(write.err()).contains("cannot write to gridgauge.readings", "ACLs");
        assertThat(List.of(read.exitCode(), write.exitCode())).containsOnly(1);
    }

    @Test
    void theMostDetailedLogHoldsNoPassword() throws Exception {
        String log = Programs.output(
                "",
                Programs.java(
                        "-Dorg.slf4j.simpleLogger.logFile=System.out",
                        "-Dorg.slf4j.simpleLogger.defaultLogLevel=debug",
                        Main.class.getName(),
                        "register",
                        "case9",
                        "--feeder",
                        "f2",
                        "--config",
                        as("register", Map.of()).config().toString()));

        assertThat(log).contains("sasl.jaas.config = [hidden]").doesNotContain(PASSWORD);
    }

    private static Installation capped(String prefix, Map<String, String> more) throws IOException {
        Map<String, String> properties = new HashMap<>(more);
        properties.putAll(Map.of("bootstrap.servers", broker.bootstrap(), "gridgauge.topic.prefix", prefix));
        return Installation.in(directory, properties);
    }

    private static Installation as(String user, Map<String, String> overrides) throws IOException {
        Path secret = Files.writeString(Files.createTempFile(directory, "secret", ""), PASSWORD + "\n");
        Map<String, String> properties = new HashMap<>(Map.of(
                "bootstrap.servers",
                address,
                "gridgauge.topic.prefix",
                "gridgauge",
                "security.protocol",
                "SASL_SSL",
                "ssl.truststore.type",
                "PEM",
                "ssl.truststore.location",
                certificate.certificatePem().toString(),
                "sasl.mechanism",
                "PLAIN",
                "sasl.username",
                user,
                "sasl.password",
                "${file:" + secret + "}"));
        properties.putAll(overrides);
        return Installation.in(directory, properties);
    }

    private static List<AclBinding> documentedAcls() throws IOException {
        List<AclBinding> acls = new ArrayList<>();
        for (String line : Files.readAllLines(Path.of("../docs/security.md"))) {
            String[] cells = line.replace("`", "").split(" ?\\| ?", -1);
            if (cells.length == 6 && cells[3].startsWith("gridgauge")) {
                ResourceType type = ResourceType.fromString(cells[2].replace(' ', '_'));
                for (String name : cells[3].split(", ", -1)) {
                    PatternType match = name.endsWith("*") ? PatternType.PREFIXED : PatternType.LITERAL;
                    for (String operation : cells[4].split(", ", -1)) {
                        acls.add(allow(
                                cells[1].replaceFirst("^a ", ""),
                                AclOperation.fromString(operation.replaceAll("\\B([A-Z])", "_$1")),
                                new ResourcePattern(type, name.replace("*", ""), match)));
                    }
                }
            }
        }
        return acls;
    }

    private static AclBinding allow(String user, AclOperation operation, ResourcePattern resource) {
        return new AclBinding(
                resource, new AccessControlEntry("User:" + user, "*", operation, AclPermissionType.ALLOW));
    }
}
