package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** The console, explain and live changes of the configuration, beside a stream that none of them may disturb. */
@InLab
class OperatorIT {
    private static final String API = "/onos/pimfabric/v1/";
    private static final String STEADY = "232.1.1.1";

    private static Fabric fabric;
    private static Edge studio;
    private static Host camera;
    private static Host viewer;
    private static Host guest;
    private static DataStream steady;
    private static Receiver bystander;

    @BeforeAll
    static void start(Lab lab) {
        fabric = lab.fabric("s1-s2-s3", "s2-s4");
        studio = fabric.edge("studio", "s3", "198.18.2.1/24");
        camera = lab.host("camera", fabric.edge("field", "s1", "198.18.1.1/24"), "198.18.1.10/24");
        viewer = lab.host("viewer", studio, "198.18.2.10/24");
        guest = lab.host("guest", fabric.edge("lobby", "s4", "198.18.3.1/24"), "198.18.3.10/24");
        lab.start();
        steady = camera.streams(STEADY);
        bystander = viewer.joins(camera, STEADY).awaits(steady);
        awaitVerdict(STEADY, "arrives");
    }

    @Test
    void theConsoleShowsTheStreamFromEverySide() throws IOException {
        String shown = fabric.console("pimfabric-interfaces; pimfabric-neighbors; pimfabric-groups " + STEADY
                + "; pimfabric-mroute " + STEADY + "; pimfabric-rp; pimfabric-tree " + STEADY + "; pimfabric-explain "
                + STEADY + " studio; pimfabric-counters studio; pimfabric-limits studio; pimfabric-clear counters");

        assertThat(shown)
                .containsPattern("studio +" + studio.port().id() + " +- +up +198.18.2.1/24 +0 +local")
                .contains("No PIM neighbors.", "No RP is known.")
                .containsPattern("232.1.1.1 +studio +igmpv3 .* 198.18.2.10 +198.18.1.10")
                .containsPattern("\\(198.18.1.10, 232.1.1.1\\), .* flags: sTI")
                .contains("Incoming interface: field, RPF nbr 0.0.0.0", "studio, Forward/Sparse")
                .containsPattern("port \\d+ > " + fabric.at("s3").id() + "/\\d+ \\(installed\\)\\s+port \\d+ > studio")
                .contains("(198.18.1.10, 232.1.1.1) to studio: arrives")
                .containsPattern("studio +ipv4 +received")
                .containsPattern("studio +ipv4 +memberships")
                .contains("Cleared the counters.");
        JsonNode json = new ObjectMapper().readTree(fabric.console("pimfabric-mroute --json " + STEADY));
        assertThat(json.at("/routes/0/oifs/0/interface").asText()).isEqualTo("studio");
        assertThatThrownBy(() -> fabric.console("pimfabric-mroute stuido")).hasMessageContaining("failed");
    }

    @Test
    void aLiveChangeTouchesOnlyTheStreamThatItConcerns() {
        DataStream stream = camera.streams("232.2.2.2");
        Receiver receiver = viewer.joins(camera, stream.group()).awaits(stream);
        int before = steady.sent();
        long lastEvent = api("events").path("last").asLong();

        studio.configure("{boundaries: ['232.2.0.0/16']}");
        fabric.apply();
        awaitVerdict(stream.group(), "boundary");
        Wait.until(
                "the stream has left studio's switch",
                () -> fabric.flowsFor(stream.group()).stream().noneMatch(flow -> flow.startsWith("s3")));

        studio.configure("{boundaries: []}");
        fabric.apply();
        awaitVerdict(stream.group(), "arrives");
        assertExactlyOnce(receiver, stream.next(20));

        assertExactlyOnce(bystander, steady.from(before, steady.sent() - before));
        assertThat(api("events?after=" + lastEvent + "&group=" + STEADY).path("events"))
                .isEmpty();
        receiver.leaves();
        stream.stop();
    }

    @Test
    void aBadChangeLeavesTheLastGoodConfigurationRunningAndShowsWhy() {
        int before = steady.sent();
        ObjectNode bad = fabric.netcfg();
        ObjectNode pim = bad.with("apps").with("org.pimfabric").with("pim");
        pim.withArray("interfaces").removeAll().addObject().put("name", "field");
        pim.withArray("routes").addObject().put("prefix", "198.18.9.0/24").put("nextHop", "198.18.7.7");

        fabric.controller().post("/onos/v1/network/configuration", bad.toString());
        awaitConfiguration("refused");

        assertThat(fabric.console("pimfabric-interfaces"))
                .contains("the one before it still runs", "routes[0]/nextHop = \"198.18.7.7\"", "studio");
        assertThat(fabric.log()).contains("198.18.7.7");
        fabric.apply();
        awaitConfiguration("applied");
        assertExactlyOnce(bystander, steady.from(before, steady.sent() - before));
    }

    @Test
    void explainFollowsAStreamAsItIsMendedAndBroken() {
        String group = "232.3.3.3";
        String question = group + "&interface=lobby";
        awaitVerdict(question, "no-member");

        Receiver sourceless = guest.joins(group);
        awaitVerdict(question, "ssm-needs-source");
        sourceless.leaves();

        Receiver receiver = guest.joins(camera, group);
        awaitVerdict(question, "silent-source");

        DataStream stream = camera.streams(group);
        awaitVerdict(question, "arrives");

        fabric.cut("s2", "s4");
        awaitVerdict(question, "partitioned");
        fabric.restore("s2", "s4");
        awaitVerdict(question, "arrives");
        receiver.leaves();
        stream.stop();
    }

    private static JsonNode api(String path) {
        return fabric.controller().get(API + path);
    }

    private static void awaitVerdict(String groupAndMore, String verdict) {
        Wait.until(
                "explain says " + verdict,
                () -> api("explain?group=" + groupAndMore)
                        .path("verdict")
                        .asText()
                        .equals(verdict));
    }

    private static void awaitConfiguration(String state) {
        Wait.until(
                "the configuration is " + state,
                () -> api("status").at("/configuration/state").asText().equals(state));
    }
}
