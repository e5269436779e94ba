package io.gridgauge.cli.internal;

import static io.gridgauge.cli.internal.Installation.await;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import io.gridgauge.cli.internal.broker.EmbeddedBroker;
import io.gridgauge.stream.internal.client.KafkaSettings;
import io.gridgauge.stream.internal.web.Fleet;
import io.gridgauge.stream.internal.web.FleetFollower;
import io.gridgauge.stream.internal.web.Health;
import io.gridgauge.stream.internal.web.WebServer;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclBindingFilter;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Under release 1's ACLs the service may write rejections but not read them, and may not see the newer topics. */
class ApiWithoutRightsTest {
    @Test
    @SuppressWarnings("try") // The follower only has to be running.
    void theFeedersAreListedAndTheUnreadTopicsNamed(@TempDir Path folder) throws Exception {
        Map<String, String> authorizer = Map.of(
                "authorizer.class.name", "org.apache.kafka.metadata.authorizer.StandardAuthorizer",
                "allow.everyone.if.no.acl.found", "true");
        try (EmbeddedBroker broker = EmbeddedBroker.start(0, folder, authorizer)) {
            CommandRun.output("register", "case9", "--feeder", "f1", "--bootstrap", broker.bootstrap());
            List<AclBinding> acls = List.of(
                    onlyWriting("gridgauge.rejected", "User:ANONYMOUS"),
                    onlyWriting("gridgauge.findings", "User:other"));
            try (Admin admin = Admin.create(Map.<String, Object>of("bootstrap.servers", broker.bootstrap()))) {
                admin.createAcls(acls).all().get();
                await(
                        "the ACLs",
                        () -> admin.describeAcls(AclBindingFilter.ANY)
                                .values()
                                .get()
                                .containsAll(acls));
            }

            Fleet fleet = new Fleet();
            Health health = new Health(true, "");
            InetSocketAddress address = new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
            try (FleetFollower follower = FleetFollower.start(KafkaSettings.of(broker.bootstrap()), fleet);
                    WebServer web = WebServer.start(address, () -> "", () -> health, () -> health, fleet)) {
                await(
                        "both topics to be given up",
                        () -> feeders(web).path("unreadTopics").size() == 2);

                assertThat(feeders(web).at("/feeders/0/id").asText()).isEqualTo("f1");
                assertThat(feeders(web).get("unreadTopics"))
                        .extracting(JsonNode::asText)
                        .containsExactlyInAnyOrder("gridgauge.rejected", "gridgauge.findings");
            }
        }
    }

    private static AclBinding onlyWriting(String topic, String principal) {
        return new AclBinding(
                new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL),
                new AccessControlEntry(principal, "*", AclOperation.WRITE, AclPermissionType.ALLOW));
    }

    private static JsonNode feeders(WebServer web) throws IOException, InterruptedException {
        URI uri = URI.create("http://127.0.0.1:" + web.port() + "/api/v1/feeders");
        return new ObjectMapper()
                .readTree(HttpClient.newHttpClient()
                        .send(HttpRequest.newBuilder(uri).build(), HttpResponse.BodyHandlers.ofString())
                        .body());
    }
}
