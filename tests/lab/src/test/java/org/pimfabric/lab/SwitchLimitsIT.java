package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.lab.relay.Addition;
import org.pimfabric.lab.relay.Refuser;
import org.pimfabric.lab.relay.SwitchError;

/** Switches that cannot give the app all that it would take. */
@InLab
class SwitchLimitsIT {
    private static final String GROUP = "232.1.1.1";

    private DataStream stream;
    private Receiver receiver;

    private void streamFromS1ToS2(Lab lab, Fabric fabric) {
        Host camera = lab.host("camera", fabric.edge("stage", "s1", "198.18.1.1/24"), "198.18.1.10/24");
        Host viewer = lab.host("viewer", fabric.edge("studio", "s2", "198.18.2.1/24"), "198.18.2.10/24");
        lab.start();
        stream = camera.streams(GROUP);
        receiver = viewer.joins(camera, GROUP).awaitsSteady(stream);
    }

    @Test
    void aSwitchWithoutMetersOrFastFailoverCarriesStreamsAndSaysWhatItLacks(Lab lab) {
        Fabric fabric = lab.fabric("s1-s2-s3-s1");
        fabric.at("s1")
                .refuses(
                        added -> added.kind() == Addition.Kind.METER
                                ? SwitchError.BAD_METER
                                : SwitchError.BAD_GROUP_TYPE.when(added.groupType() == Addition.FAST_FAILOVER),
                        Refuser.Manner.BY_ERROR);

        streamFromS1ToS2(lab, fabric);

        fabric.awaitConsole("pimfabric-switches", "s1", "meters", "fast-failover");
        fabric.awaitConsole("pimfabric-switches", "s2", "-");
        assertExactlyOnce(receiver.awaitsSteady(stream), stream.next(50)).afterHops(1);
        assertThat(fabric.at("s1").meters()).doesNotContain("meter=");
        fabric.cut("s1", "s2");
        assertExactlyOnce(receiver.awaitsSteady(stream), stream.next(50)).afterHops(1);
    }

    @Test
    void theRulesMoveToTheTablesAndPrioritiesThatTheyAreGiven(Lab lab) {
        Fabric fabric = lab.fabric("s1-s2");
        streamFromS1ToS2(lab, fabric);

        for (Switch each : fabric.switches()) {
            fabric.controller()
                    .post(
                            "/onos/v1/flows/" + each.id() + "?appId=operator",
                            Json.object(
                                            "{priority: 1, isPermanent: true, treatment: {instructions: [{type: 'TABLE', tableId: 7}]}}")
                                    .toString());
        }
        Wait.until(
                "both switches lead to table 7",
                () -> fabric.flows().stream()
                                .filter(flow -> flow.endsWith("goto_table:7"))
                                .count()
                        == 2);
        int first = stream.sent();
        fabric.configure("{dataPlane: {firstTable: 7, lowestPriority: 100}}").apply();

        Wait.untilAsserted(() -> assertThat(fabric.flowsFor(GROUP))
                .hasSize(2)
                .anyMatch(flow -> flow.matches("s1 .*table=7,.* priority=2[789][0-9][0-9],.*"))
                .anyMatch(flow -> flow.matches("s2 .*table=8,.*")));
        Wait.untilAsserted(() -> assertThat(fabric.flows())
                .anyMatch(flow -> flow.contains("table=9,"))
                .noneMatch(flow -> flow.contains("table=1,")));
        fabric.awaitPunts();
        assertExactlyOnce(receiver, stream.from(first, stream.sent() - first + 50))
                .afterHops(1);
        Wait.untilAsserted(() -> assertThat(fabric.console("pimfabric-explain " + GROUP))
                .contains("only if your own rules lead to table 7"));
        receiver.leaves();
        Wait.untilAsserted(() -> assertThat(fabric.flowsFor(GROUP)).noneMatch(flow -> flow.contains("output")));
    }
}
