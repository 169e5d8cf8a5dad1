package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DataStream.Shape.USUAL;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;
import static org.pimfabric.lab.Trees.awaitJoin;
import static org.pimfabric.lab.Trees.awaitPrune;
import static org.pimfabric.lab.Trees.onSharedTree;
import static org.pimfabric.lab.Trees.sharedTree;

import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.lab.ScriptedUpstream.Order;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.RegisterStop;

/**
 * The first seconds of a stream of 100 packets a second, among routers that lose nothing. The camera can be reached
 * through the routers on both core and detour; core is the shorter way.
 */
@InLab
class StreamStartIT {
    private static final String RP_BEHIND_CORE = "198.18.9.1";
    private static final String RP_ON_DETOUR = "198.18.2.2";
    private static final int START = 200;

    private Fabric fabric;
    private Edge core;
    private Edge detour;
    private ScriptedUpstream nearRouter;
    private ScriptedUpstream farRouter;
    private Host camera;
    private Host singer;
    private Host viewer;

    @BeforeAll
    void build(Lab lab) {
        fabric = lab.fabric("s1-s2-s3-s4-s1").route("198.18.9.0/24", "198.18.1.2");
        core = fabric.edge("core", "s1", "198.18.1.1/24");
        detour = fabric.edge("detour", "s2", "198.18.2.1/24");
        viewer = lab.host("viewer", fabric.edge("studio", "s3", "198.18.3.1/24"), "198.18.3.10/24");
        singer = lab.host("singer", fabric.edge("stage", "s1", "198.18.4.1/24"), "198.18.4.10/24");
        fabric.rp(core.address(), "239.1.0.0/16").rp(RP_BEHIND_CORE, "239.2.0.0/16");
        fabric.rp(RP_ON_DETOUR, "239.3.0.0/16");
        Lan field = lab.lan("field");
        camera = lab.host("camera", field, "198.18.9.10/24");
        nearRouter = new ScriptedUpstream(lab, field, core, "198.18.1.2/24");
        farRouter = new ScriptedUpstream(lab, field, detour, RP_ON_DETOUR + "/24");
        lab.start();
        nearRouter.peer().saysHello();
        farRouter.peer().saysHello();
        fabric.awaitConsole("pimfabric-neighbors", "detour", RP_ON_DETOUR);
    }

    @Test
    void asFirstHopTheFabricRegistersEveryPacketOnceUntilToldToStop() {
        DataStream stream = singer.streams("239.3.0.1");

        Packets start = stream.first(START);

        Wait.untilAsserted(() ->
                assertThat(start.registeredIn(detour.sent())).containsExactlyInAnyOrderElementsOf(start.numbers()));
        stopRegisters(stream);
        Wait.until(
                "the switch drops the stream",
                () -> fabric.packetIns(stream.next(50)).isEmpty());
        assertThat(stream.next(20).registeredIn(detour.sent())).isEmpty();
        stream.stop();
    }

    /** FRR as RP may send its Register-Stop before any native packet has reached it. */
    @Test
    void asFirstHopTheFabricLosesNothingToAnRpThatJoinsAndStopsAtOnce() {
        DataStream stream = singer.streams("239.3.0.3", USUAL.withRate(500));
        stream.first(START);

        farRouter.peer().joins(singer.address(), "239.3.0.3", detour.address());
        stopRegisters(stream);

        Packets packets = stream.first(stream.sent() + START);
        Wait.untilAsserted(() -> assertThat(packets.offeredIn(detour.sent())).containsAll(packets.numbers()));
        assertThat(packets.nativeIn(detour.sent())).doesNotHaveDuplicates();
        stream.stop();
    }

    private void stopRegisters(DataStream stream) {
        RegisterStop stop = RegisterStop.of(Address.parse(stream.source()), Address.parse(stream.group()));
        farRouter.peer().sends(stop, detour.address(), detour);
    }

    @ParameterizedTest
    @ValueSource(strings = {"232.1.0.2", "239.1.0.2", "239.3.0.2"})
    void asFirstAndLastHopTheFabricLosesAndDoublesNothing(String group) {
        Receiver receiver = group.startsWith("232.") ? viewer.joins(singer, group) : viewer.joins(group);
        fabric.awaitConsole("pimfabric-groups", "studio", group);

        DataStream stream = singer.streams(group);

        assertExactlyOnce(receiver, stream.first(START)).afterHops(1);
        stream.stop();
    }

    @ParameterizedTest
    @EnumSource
    void asRpTheFabricLosesAndDoublesNothingFromRegistersToNativeData(Order order) {
        String group = "239.1.1." + (order == Order.REGISTER_FIRST ? 1 : 2);
        Receiver receiver = viewer.joins(group);
        fabric.awaitConsole("pimfabric-groups", "studio", group);
        nearRouter.registers(group, order);

        DataStream stream = camera.streams(group);

        assertExactlyOnce(receiver, stream.first(START));
        Wait.until(
                "the Registers have stopped",
                () -> stream.next(20).registeredIn(core.lan().frames()).isEmpty());
        assertExactlyOnce(receiver, stream.first(stream.sent() + 50));
        stream.stop();
    }

    @Test
    void asLastHopTheFabricLosesAndDoublesNothingOnTheSharedTree() {
        Receiver receiver = viewer.joins("239.2.0.1");
        awaitJoin(core, "239.2.0.1", sharedTree(RP_BEHIND_CORE));

        DataStream stream = camera.streams("239.2.0.1");

        assertExactlyOnce(receiver, stream.first(START)).afterHops(2);
        stream.stop();
    }

    @Test
    void aSecondSourceOnASharedTreeLosesNothingEither(Lab lab) {
        Receiver receiver = viewer.joins("239.2.0.2");
        awaitJoin(core, "239.2.0.2", sharedTree(RP_BEHIND_CORE));
        DataStream first = camera.streams("239.2.0.2");
        receiver.awaitsSteady(first);

        DataStream second = lab.host("second", camera.lan(), "198.18.9.11/24").streams("239.2.0.2");

        assertExactlyOnce(receiver, second.first(START));
        awaitJoin(core, "239.2.0.2", Trees.sourceTree(second.source()));
        first.stop();
        second.stop();
    }

    @ParameterizedTest
    @ValueSource(ints = {100, 1000})
    void theSwitchToTheSourceTreeDoublesNothing(int perSecond) {
        String group = "239.3.1." + perSecond / 100;
        Receiver receiver = viewer.joins(group);
        awaitJoin(detour, group, sharedTree(RP_ON_DETOUR));

        DataStream stream = camera.streams(group, USUAL.withRate(perSecond));
        awaitPrune(detour, group, onSharedTree(camera.address()));
        Trees.awaitSilence(detour, stream);

        Delivery got = receiver.got(stream.first(stream.sent() + 50));
        Figures.note(
                "packets lost at the switch to the source tree, at " + perSecond + " a second",
                got.lost().size());
        assertThat(got.doubled()).isEmpty();
        assertThat(got.lost()).doesNotContain(0);
        assertExactlyOnce(receiver, stream.next(100)).afterHops(2);
        stream.stop();
    }
}
