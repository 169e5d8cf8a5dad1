package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;
import static org.pimfabric.lab.Trees.awaitSilence;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** A running stream, while the fabric, its configuration and the app change under it. */
@InLab
class ChangesIT {
    private static final String GROUP = "232.1.1.1";

    private Fabric fabric;
    private Edge left;
    private Edge right;
    private Host camera;
    private DataStream stream;
    private Receiver onLeft;
    private Receiver onRight;

    @BeforeEach
    void streamFromS1ToBothItsNeighboursInARing(Lab lab) {
        fabric = lab.fabric("s1-s2-s3-s4-s1");
        camera = lab.host("camera", fabric.edge("stage", "s1", "198.18.1.1/24"), "198.18.1.10/24");
        left = fabric.edge("left", "s2", "198.18.2.1/24");
        right = fabric.edge("right", "s4", "198.18.4.1/24");
        lab.start();
        stream = camera.streams(GROUP);
        onLeft = lab.host("left", left, "198.18.2.10/24").joins(camera, GROUP).awaits(stream);
        onRight =
                lab.host("right", right, "198.18.4.10/24").joins(camera, GROUP).awaitsSteady(stream);
    }

    @Test
    void theTreeGoesRoundAFailedLinkAndBackWithoutTouchingTheOtherReceiver() {
        int before = stream.sent();

        fabric.cut("s1", "s2");

        assertExactlyOnce(onLeft.awaitsSteady(stream), stream.next(50)).afterHops(1);
        Wait.untilAsserted(() -> assertThat(fabric.pathOf(stream)).contains("s3"));
        Figures.note(
                "packets lost at a link failure",
                onLeft.got(since(before)).lost().size());

        fabric.restore("s1", "s2");

        Wait.until("the stream has left s3", () -> !fabric.carries("s3", "s4", stream));
        assertExactlyOnce(onLeft.awaitsSteady(stream), stream.next(50)).afterHops(1);
        assertExactlyOnce(onRight, since(before));
    }

    @Test
    void theSwitchesAloneCarryTheStreamRoundAFailedLink() {
        Wait.until("the link is protected", () -> fabric.protects(stream));
        onLeft.awaitsSteady(stream);
        int before = stream.sent();

        fabric.withoutController(() -> {
            fabric.cut("s1", "s2");
            assertExactlyOnce(onLeft.awaitsSteady(stream), stream.next(50))
                    .afterHops(1)
                    .fromMac(left.mac());
        });

        onLeft.awaitsSteady(stream);
        assertThat(onLeft.got(since(before)).doubled()).isEmpty();
        assertExactlyOnce(onRight, since(before));
    }

    @Test
    void aSwitchThatReturnsWithWrongBucketsAndAStrayRuleIsRepaired() {
        Switch root = fabric.at("s1");

        root.disconnected(() -> {
            for (String group : root.groups()) {
                root.ofctl("mod-group", group.substring(0, group.indexOf(',')) + ",type=all,bucket=actions=drop");
            }
            root.ofctl("add-flow", "priority=50000,ip,nw_dst=" + GROUP + ",actions=drop");
            awaitSilence(left, stream);
        });

        onRight.awaitsSteady(stream);
        assertExactlyOnce(onLeft.awaitsSteady(stream), stream.next(50)).afterHops(1);
    }

    @Test
    void receiversAndInterfacesComeAndGoWithoutTouchingTheOthers(Lab lab) {
        int before = stream.sent();

        Edge annex = fabric.edge("annex", "s3", "198.18.3.1/24");
        fabric.apply();
        fabric.awaitPunts();
        Receiver late = lab.host("late", annex, "198.18.3.10/24").joins(camera, GROUP);
        assertExactlyOnce(late.awaits(stream), stream.next(50)).afterHops(1).fromMac(annex.mac());
        onLeft.leaves();
        awaitSilence(left, stream);

        assertExactlyOnce(onRight, since(before));
        assertExactlyOnce(late, stream.next(50));
    }

    @Test
    void aBadConfigurationLeavesTheStreamRunning() {
        int before = stream.sent();

        fabric.route("198.18.9.0/24", "203.0.113.1").apply();

        Wait.untilAsserted(() -> assertThat(fabric.log()).containsPattern("Configuration refused.*203.0.113.1"));
        assertExactlyOnce(onLeft, since(before));
    }

    @Test
    void rulesThatVanishFromASwitchAreRestored() {
        fabric.at("s2").ofctl("del-flows", "ip").ofctl("del-groups", "group_id=all");

        assertExactlyOnce(onLeft.awaitsSteady(stream), stream.next(50)).afterHops(1);
        fabric.awaitPunts();
    }

    @Test
    void deactivationRemovesEverythingAndReactivationBringsTheStreamBack() {
        fabric.controller().deactivateApp();
        try {
            Wait.untilAsserted(() -> {
                // What stays is ONOS's own link discovery.
                assertThat(fabric.flows()).allMatch(flow -> flow.matches(".*dl_type=0x(88cc|8942).*"));
                assertThat(fabric.groups()).isEmpty();
                assertThat(fabric.switches()).noneMatch(each -> each.meters().contains("meter="));
            });
            awaitSilence(left, stream);
        } finally {
            fabric.controller().activateApp();
        }

        assertExactlyOnce(onLeft.awaitsSteady(stream), stream.next(50)).afterHops(1);
        assertThat(fabric.reconnections()).isZero();
    }

    private Packets since(int first) {
        return stream.from(first, stream.sent() - first + 20);
    }
}
