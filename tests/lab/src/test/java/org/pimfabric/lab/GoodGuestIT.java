package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** The app on an ONOS that has other switches and other settings. */
@InLab
class GoodGuestIT {
    private static final String GROUP = "232.1.1.1";
    private static final String FLOW_MANAGER = "/onos/v1/configuration/org.onosproject.net.flow.impl.FlowRuleManager";
    private static final String KEEP_UNKNOWN = "allowExtraneousRules";
    private static final String BY_HAND = "priority=7,ip,nw_dst=198.18.77.7";

    private Fabric fabric;
    private FabricModel model;
    private Host camera;
    private Host viewer;

    @BeforeEach
    void describe(Lab lab) {
        fabric = lab.fabric("s1-s2", "other");
        model = new FabricModel(fabric);
        camera = lab.host("camera", fabric.edge("stage", "s1", "198.18.1.1/24"), "198.18.1.10/24");
        viewer = lab.host("viewer", fabric.edge("studio", "s2", "198.18.2.1/24"), "198.18.2.10/24");
    }

    private void useOnly(String... names) {
        fabric.configure(Stream.of(names)
                .map(name -> fabric.at(name).id())
                .collect(Collectors.joining("', '", "{dataPlane: {switches: ['", "']}}")));
    }

    private void streamUntilInstalled() {
        DataStream stream = camera.streams(GROUP);
        assertExactlyOnce(viewer.joins(camera, GROUP).awaitsSteady(stream), stream.next(30));
        Wait.until("the stream's rules have been read back", () -> model.saysInstalled(stream));
    }

    private String classifiersPath(String name) {
        return "/onos/v1/network/configuration/devices/" + fabric.at(name).id();
    }

    private JsonNode classifiersOf(String name) {
        return fabric.controller().get(classifiersPath(name)).path("classifiers");
    }

    private void assertUntouched(String name) {
        Wait.untilAsserted(() -> {
            // What is left is ONOS's own, for LLDP and on some providers for BDDP.
            assertThat(fabric.at(name).flows())
                    .isNotEmpty()
                    .allMatch(flow -> flow.matches(".*dl_type=0x(88cc|8942) .*"));
            assertThat(classifiersOf(name).toString())
                    .as("ONOS's own classifiers")
                    .contains("LLDP", "BDDP");
        });
    }

    @Test
    void aSwitchThatIsNotListedGetsNothingAndOneThatIsTakenOffTheListIsCleared(Lab lab) {
        useOnly("s1", "s2");
        lab.start();
        streamUntilInstalled();

        assertUntouched("other");
        assertThat(fabric.at("other").ruleChanges()).as("ONOS's own, for LLDP").isLessThanOrEqualTo(2);
        assertThat(model.problems()).isEmpty();

        useOnly("s1");
        fabric.apply();

        model.awaitVerdict(GROUP, "studio", "interface-down", "not listed in dataPlane.switches");
        model.awaitProblem("s2", "not listed");
        assertUntouched("s2");
    }

    @Test
    void anOpenFlow10SwitchKeepsItsRules(Lab lab) {
        Switch old = fabric.at("other");
        old.speaksOpenFlow10();
        lab.start();
        streamUntilInstalled();

        fabric.awaitConsole("pimfabric-switches", "other", "OpenFlow", "1.0");
        Wait.untilAsserted(() -> assertThat(
                        fabric.controller().get("/onos/v1/flows/" + old.id()).toString())
                .contains("ADDED"));
        assertUntouched("other");
        assertThat(old.ruleChanges()).as("ONOS's own, for LLDP").isLessThanOrEqualTo(2);
    }

    @Test
    void theOperatorsSettingsHoldOrComeBack(Lab lab) {
        lab.start();
        Controller controller = fabric.controller();
        lab.onClose(() -> {
            controller.deactivateApp();
            controller.post(FLOW_MANAGER, "{\"" + KEEP_UNKNOWN + "\": \"false\"}");
            controller.activateApp();
        });
        JsonNode own = Json.object("{classifiers: [{'ethernet-type': 'LLDP', 'target-queue': 0}]}");
        controller.post(classifiersPath("s1"), own.toString());
        Wait.untilAsserted(() -> assertThat(classifiersOf("s1").toString()).isEqualTo("[]"));
        fabric.at("s1").ofctl("add-flow", BY_HAND + ",actions=drop");
        Wait.untilAsserted(() -> assertThat(fabric.flows()).noneMatch(flow -> flow.contains(BY_HAND)));

        controller.post(FLOW_MANAGER, "{\"" + KEEP_UNKNOWN + "\": \"true\"}");
        Wait.until("the app has noticed", () -> fabric.log().contains("The operator has set " + KEEP_UNKNOWN));
        fabric.at("s1").ofctl("add-flow", BY_HAND + ",actions=drop");
        streamUntilInstalled();
        assertThat(fabric.flows()).as("after a poll").anyMatch(flow -> flow.contains(BY_HAND));

        controller.deactivateApp();
        Wait.untilAsserted(() -> assertThat(classifiersOf("s1")).isEqualTo(own.path("classifiers")));
        Wait.untilAsserted(() -> assertThat(classifiersOf("s2").toString()).contains("LLDP", "BDDP"));
        assertThat(controller.get(FLOW_MANAGER).findValue(KEEP_UNKNOWN).asText())
                .isEqualTo("true");
        controller.activateApp();
    }
}
