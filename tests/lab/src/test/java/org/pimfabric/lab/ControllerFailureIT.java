package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import java.time.Duration;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** A stream from behind FRR crosses three switches to two receivers while its controller is killed. */
@InLab
class ControllerFailureIT {
    private static final String OUR_ADDRESS = "198.18.1.1";

    private Lab lab;
    private Fabric fabric;
    private Edge core;
    private Frr frr;
    private Host camera;
    private Host viewer;
    private Host recorder;

    @BeforeEach
    void describe(Lab opened) {
        lab = opened;
        fabric = lab.fabric("s1-s2-s3-s1").route("198.18.9.0/24", "198.18.1.2");
        core = fabric.edge("core", "s1", OUR_ADDRESS + "/24");
        Lan field = lab.lan("field");
        frr = lab.frr("frr").on(core, "198.18.1.2/24").on(field, "198.18.9.1/24");
        camera = lab.host("camera", field, "198.18.9.10/24");
        viewer = lab.host("viewer", fabric.edge("studio", "s2", "198.18.2.1/24"), "198.18.2.10/24");
        recorder = lab.host("recorder", fabric.edge("archive", "s3", "198.18.3.1/24"), "198.18.3.10/24");
    }

    @Test
    void aRestartOfTheOnlyControllerLosesAndDoublesNothing() {
        lab.start();
        DataStream stream = camera.streams("232.1.1.1");
        Receiver watching = viewer.joins(camera, stream.group()).awaitsSteady(stream);
        Receiver recording = recorder.joins(camera, stream.group()).awaitsSteady(stream);
        Controller controller = fabric.controller();
        OnosEntries.awaitAllConfirmed(fabric, controller);
        int first = stream.sent();

        controller.kill();
        controller.restart(fabric.netcfg());
        awaitRelearned(controller, stream);

        assertUnharmedSince(first, stream, watching, recording);
        DataStream another = camera.streams("232.1.1.2");
        viewer.joins(camera, another.group()).awaits(another);
    }

    @Test
    void aStandbyTakesOverFromAKilledLeader() {
        Cluster cluster = lab.startOnCluster();
        DataStream stream = camera.streams("232.1.1.1");
        DataStream another = camera.streams("232.1.1.2");
        Receiver watching = viewer.joins(camera, stream.group()).awaitsSteady(stream);
        Receiver recording = recorder.joins(camera, stream.group()).awaitsSteady(stream);
        cluster.running().forEach(node -> awaitRelearned(node, stream));
        Controller leader = cluster.leader();
        int first = stream.sent();
        long killed = System.nanoTime();

        leader.kill();
        viewer.joins(camera, another.group()).awaits(another);

        Duration outage = Duration.ofNanos(System.nanoTime() - killed);
        Figures.note("ms from the leader's death to the first packet of a new join", outage.toMillis());
        assertThat(cluster.leader()).isNotSameAs(leader);
        cluster.running().forEach(node -> awaitRelearned(node, stream));
        assertUnharmedSince(first, stream, watching, recording);
        assertThat(frr.neighbors(core)).containsExactly(OUR_ADDRESS);
        assertThat(core.lan()
                        .tshark("ip.src == " + OUR_ADDRESS + " && pim.type == 0 && pim.holdtime == 0", "frame.number"))
                .as("goodbyes")
                .isEmpty();
    }

    /** Waits until the node knows both receivers, and ONOS has audited every switch's rules and groups. */
    private void awaitRelearned(Controller node, DataStream stream) {
        Wait.untilAsserted(() -> assertThat(node.get("/onos/pimfabric/v1/groups?group=" + stream.group())
                        .toString())
                .contains("studio", "archive"));
        Wait.untilAsserted(
                () -> assertThat(node.get("/onos/v1/flows").toString()).contains(stream.group()));
        OnosEntries.awaitAllConfirmed(fabric, node);
    }

    private static void assertUnharmedSince(int first, DataStream stream, Receiver... receivers) {
        Packets all = stream.from(first, stream.sent() - first + 200);
        for (Receiver receiver : receivers) {
            assertExactlyOnce(receiver, all).afterHops(2);
        }
    }
}
