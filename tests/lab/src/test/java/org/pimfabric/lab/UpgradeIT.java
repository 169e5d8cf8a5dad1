package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;
import static org.pimfabric.lab.Trees.awaitSilence;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** The app is stopped and started under a running stream, as in an upgrade. */
@InLab
class UpgradeIT {
    private static final String GROUP = "232.1.1.1";

    @Test
    void theNewAppAdoptsTheRulesAndLosesNoPacket(Lab lab) {
        Fabric fabric = lab.fabric("s1-s2-s3").configure("{dataPlane: {keepForwardingWhenDeactivated: true}}");
        Host camera = lab.host("camera", fabric.edge("stage", "s1", "198.18.1.1/24"), "198.18.1.10/24");
        Host viewer = lab.host("viewer", fabric.edge("studio", "s2", "198.18.2.1/24"), "198.18.2.10/24");
        Edge archive = fabric.edge("archive", "s3", "198.18.3.1/24");
        Host recorder = lab.host("recorder", archive, "198.18.3.10/24");
        lab.start();
        DataStream stream = camera.streams(GROUP);
        Receiver watching = viewer.joins(camera, GROUP).awaits(stream);
        Receiver recording = recorder.joins(camera, GROUP).awaitsSteady(stream);
        Wait.untilAsserted(() -> assertThat(rules(fabric)).hasSize(3));
        OnosEntries.awaitAllConfirmed(fabric, fabric.controller());
        int changes = fabric.ruleChanges();
        List<String> oldRules = rules(fabric);
        int first = stream.sent();

        fabric.controller().deactivateApp();
        fabric.controller().activateApp();

        Wait.until("the streams are taken over", () -> fabric.log().contains("The streams are taken over"));
        assertThat(rules(fabric)).isEqualTo(oldRules);
        assertThat(fabric.ruleChanges()).isEqualTo(changes);
        Packets all = stream.from(first, stream.sent() - first + 50);
        assertExactlyOnce(watching, all).afterHops(1);
        assertExactlyOnce(recording, all).afterHops(1);

        fabric.awaitConsole("pimfabric-groups", "archive", GROUP);
        recording.leaves();
        awaitSilence(archive, stream);
    }

    /** Without their counters. */
    private static List<String> rules(Fabric fabric) {
        return fabric.flowsFor(GROUP).stream()
                .map(flow -> flow.substring(flow.indexOf("priority=")))
                .toList();
    }
}
