package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.PimType;

/** Dense mode between real hosts and two scripted routers. tshark reads each message that the fabric sends. */
@InLab
class DenseIT {
    private final Set<String> floodedByDownstream = ConcurrentHashMap.newKeySet();
    private Fabric fabric;
    private Edge core;
    private Edge branch;
    private Edge idle;
    private ScriptedDenseRouter upstream;
    private ScriptedDenseRouter downstream;
    private Host camera;
    private Host viewer;
    private Host branchViewer;

    @BeforeAll
    void build(Lab lab) {
        fabric = lab.fabric("s1-s2-s3-s1")
                .route("198.18.9.0/24", "198.18.1.2")
                .configure("{denseGroups: ['238.0.0.0/8'], timers: {stateRefreshIntervalSeconds: 2}}");
        core = fabric.edge("core", "s1", "198.18.1.1/24");
        branch = fabric.edge("branch", "s2", "198.18.2.1/24");
        Edge studio = fabric.edge("studio", "s3", "198.18.3.1/24");
        idle = fabric.edge("idle", "s3", "198.18.4.1/24");
        Lan field = lab.lan("field");
        camera = lab.host("camera", field, "198.18.9.10/24");
        viewer = lab.host("viewer", studio, "198.18.3.10/24");
        branchViewer = lab.host("branch-viewer", branch, "198.18.2.10/24");
        upstream = new ScriptedDenseRouter(lab, core, "198.18.1.2/24");
        downstream = new ScriptedDenseRouter(lab, branch, "198.18.2.2/24");
        upstream.floodsFrom(field, group -> true);
        downstream.floodsFrom(field, floodedByDownstream::contains);
        lab.start();
        upstream.becomesNeighborOf(fabric);
        downstream.becomesNeighborOf(fabric);
    }

    @Test
    void floodsPrunesAndGrafts() {
        DataStream stream = camera.streams("238.1.1.1");
        Packets first = stream.first(100);
        Wait.untilAsserted(
                () -> assertThat(first.nativeIn(branch.sent())).containsExactlyInAnyOrderElementsOf(first.numbers()));
        assertThat(idle.sent(first))
                .as("where there is no neighbour and no member")
                .isEmpty();

        downstream.prunes(stream);
        upstream.awaitMessage(
                stream,
                PimType.JOIN_PRUNE,
                "pim.numprunes == 1 && pim.upstream_neighbor == 198.18.1.2 && pim.holdtime == 210 && pim.source_addr.flags == 0");
        Trees.awaitSilence(branch, stream);
        Wait.untilAsserted(() -> assertThat(fabric.flowsFor(stream.group()))
                .singleElement()
                .asString()
                .startsWith("s1")
                .endsWith("actions=drop"));
        assertThat(fabric.packetIns(stream.next(50))).isEmpty();

        Receiver receiver = viewer.joins(stream.group());
        upstream.awaitMessage(stream, PimType.GRAFT, "pim.numjoins == 1 && ip.dst == 198.18.1.2 && ip.ttl == 1");
        receiver.awaitsSteady(stream);
        Packets grafted = stream.next(100);
        assertExactlyOnce(receiver, grafted).afterHops(2);
        assertThat(branch.sent(grafted)).isEmpty();

        downstream.grafts(stream);
        downstream.awaitMessage(stream, PimType.GRAFT_ACK, "ip.dst == 198.18.2.2");
        Wait.until(
                "the branch has the stream again",
                () -> branch.sent(stream.next(20)).size() == 20);
        stream.stop();
    }

    @Test
    void assertsOnSeeingAnotherForwarderAndStopsWhenItLoses() {
        Receiver receiver = branchViewer.joins("238.1.1.2");
        DataStream stream = camera.streams("238.1.1.2");
        receiver.awaits(stream);

        floodedByDownstream.add(stream.group());
        downstream.awaitMessage(stream, PimType.ASSERT, "pim.rpt == 0 && ip.dst == 224.0.0.13");
        downstream.asserts(stream, 0);
        downstream.awaitMessage(
                stream,
                PimType.JOIN_PRUNE,
                "pim.numprunes == 1 && pim.upstream_neighbor == 198.18.2.2 && pim.holdtime == 180");
        assertExactlyOnce(receiver.awaitsSteady(stream), stream.next(100))
                .fromMac(downstream.peer().mac());

        floodedByDownstream.remove(stream.group());
        downstream.peer().sends(Assert.cancel(Address.parse(stream.source()), Address.parse(stream.group())));
        Wait.until(
                "the fabric forwards again", () -> !branch.sent(stream.next(20)).isEmpty());
        assertExactlyOnce(receiver.awaitsSteady(stream), stream.next(100)).fromMac(branch.mac());
        stream.stop();
    }

    @Test
    void refreshesThePruneOfAConnectedSource() {
        DataStream stream = viewer.streams("238.1.1.3");
        Wait.until("the stream is flooded", () -> !branch.sent(stream.next(20)).isEmpty());
        downstream.prunes(stream);
        downstream.awaitMessage(
                stream,
                PimType.STATE_REFRESH,
                "pim.prune_indicator == 1 && pim.originator == 198.18.3.1 && pim.ttl == 16 && pim.interval == 2");
        upstream.awaitMessage(stream, PimType.STATE_REFRESH, "pim.prune_indicator == 0");
        Trees.awaitSilence(branch, stream);
        assertThat(core.sent(stream.next(50))).isNotEmpty();
        stream.stop();
    }
}
