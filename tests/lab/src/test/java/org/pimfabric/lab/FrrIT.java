package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;
import static org.pimfabric.lab.Trees.awaitJoin;
import static org.pimfabric.lab.Trees.awaitPrune;
import static org.pimfabric.lab.Trees.awaitSilence;
import static org.pimfabric.lab.Trees.onSharedTree;
import static org.pimfabric.lab.Trees.sharedTree;
import static org.pimfabric.lab.Trees.sourceTree;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Nested;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.RegisterStop;

/**
 * The fabric among FRR routers.
 *
 * <pre>
 * camera -field- first -metro- transit -core- s1 - s2 -branch- last -office- clerk
 *                                             |    |
 *                           bystander -lobby- s4 - s3 -studio- viewer
 *                                             +-stage- singer
 * </pre>
 */
@InLab
class FrrIT {
    private static final String OUR_RP = "198.18.1.1";
    private static final String FRR_RP = "198.18.7.1";
    private static final String OUR_GROUPS = "239.1.0.0/16";
    private static final String FRR_GROUPS = "239.2.0.0/16";

    private final List<Runnable> tidying = new ArrayList<>();
    private Fabric fabric;
    private Edge core;
    private Edge branch;
    private Edge studio;
    private Edge stage;
    private Edge lobby;
    private Frr transit;
    private Frr last;
    private Host camera;
    private Host singer;
    private Host viewer;
    private Host bystander;
    private Host clerk;
    private Peer stranger;

    @BeforeAll
    void build(Lab lab) {
        fabric = lab.fabric("s1-s2-s3-s4-s1");
        core = fabric.edge("core", "s1", "198.18.1.1/24");
        branch = fabric.edge("branch", "s2", "198.18.2.1/24");
        studio = fabric.edge("studio", "s3", "198.18.3.1/24");
        stage = fabric.edge("stage", "s4", "198.18.4.1/24");
        lobby = fabric.edge("lobby", "s4", "198.18.5.1/24");
        fabric.route("198.18.8.0/23", "198.18.1.2").route("198.18.7.0/24", "198.18.2.2");
        fabric.rp(OUR_RP, OUR_GROUPS).rp(FRR_RP, FRR_GROUPS);
        Lan office = lab.lan("office");
        Lan metro = lab.lan("metro");
        Lan field = lab.lan("field");
        Frr first = lab.frr("first").on(field, "198.18.9.1/24").on(metro, "198.18.8.2/24");
        first.route("198.18.0.0/16", "198.18.8.1");
        transit = lab.frr("transit").on(metro, "198.18.8.1/24").on(core, "198.18.1.2/24");
        transit.route("198.18.9.0/24", "198.18.8.2").route("198.18.0.0/16", core.address());
        last = lab.frr("last").on(branch, "198.18.2.2/24").on(office, FRR_RP + "/24");
        last.route("198.18.0.0/16", branch.address());
        List.of(first, transit, last).forEach(frr -> frr.rp(OUR_RP, OUR_GROUPS).rp(FRR_RP, FRR_GROUPS));
        camera = lab.host("camera", field, "198.18.9.10/24");
        singer = lab.host("singer", stage, "198.18.4.10/24");
        viewer = lab.host("viewer", studio, "198.18.3.10/24");
        bystander = lab.host("bystander", lobby, "198.18.5.10/24");
        clerk = lab.host("clerk", office, "198.18.7.10/24");
        stranger = lab.peer("stranger", lobby, "198.18.5.2/24");
        lab.start();
        Wait.until("FRR knows the fabric", () -> last.neighbors(branch).contains(branch.address()));
        Wait.until("FRR knows the fabric", () -> transit.neighbors(core).contains(core.address()));
    }

    @AfterEach
    void stopStreamsAndLeave() {
        tidying.forEach(Runnable::run);
        tidying.clear();
    }

    private DataStream stream(Host source, String group) {
        DataStream stream = source.streams(group);
        tidying.add(stream::stop);
        return stream;
    }

    private Receiver member(Receiver receiver) {
        tidying.add(receiver::leaves);
        return receiver;
    }

    @Test
    void eachSideListsTheOtherAsNeighbour() {
        fabric.awaitConsole("pimfabric-neighbors", "core", "198.18.1.2");
        fabric.awaitConsole("pimfabric-neighbors", "branch", "198.18.2.2");
        assertThat(transit.neighbors(core)).containsExactly(core.address());
        assertThat(last.neighbors(branch)).containsExactly(branch.address());
    }

    @Nested
    class SourceSpecific {
        @Test
        void withFrrUpstreamOnlyMembersGetEachPacketOnceAndTheControllerNone() {
            member(bystander.joins("198.18.9.99", "232.1.1.1"));
            DataStream stream = stream(camera, "232.1.1.1");
            Receiver receiver = member(viewer.joins(camera, "232.1.1.1")).awaitsSteady(stream);

            Packets packets = stream.next(200);

            assertExactlyOnce(receiver, packets).afterHops(3).fromMac(studio.mac());
            assertThat(core.lan().carried(packets)).extracting(Frame::ttl).containsOnly(stream.ttl() - 2);
            assertNoneSent(packets, core, branch, stage, lobby);
            assertThat(fabric.packetIns(packets)).isEmpty();
        }

        @Test
        void withFrrDownstreamOnlyMembersGetEachPacketOnceAndTheControllerNone() {
            DataStream stream = stream(singer, "232.1.1.2");
            Receiver receiver = member(clerk.joins(singer, "232.1.1.2")).awaitsSteady(stream);

            Packets packets = stream.next(200);

            assertExactlyOnce(receiver, packets).afterHops(2);
            assertThat(branch.sent(packets)).hasSize(200).extracting(Frame::ttl).containsOnly(stream.ttl() - 1);
            assertThat(branch.sent(packets)).extracting(Frame::sourceMac).containsOnly(branch.mac());
            assertNoneSent(packets, core, studio, stage, lobby);
            assertThat(fabric.packetIns(packets)).isEmpty();
        }

        @Test
        void aLeavePrunesFrrUpstreamAndRemovesTheRules() {
            DataStream stream = stream(camera, "232.1.1.3");
            Receiver receiver = member(viewer.joins(camera, "232.1.1.3")).awaits(stream);
            assertThat(fabric.flowsFor("232.1.1.3")).isNotEmpty();

            receiver.leaves();

            awaitPrune(core, "232.1.1.3", sourceTree(camera.address()));
            awaitSilence(core, stream);
            Wait.untilAsserted(() -> assertThat(fabric.flowsFor("232.1.1.3")).isEmpty());
        }

        @Test
        void aLeaveBehindFrrPrunesTheFabricAndRemovesTheRules() {
            DataStream stream = stream(camera, "232.1.1.4");
            Receiver receiver = member(clerk.joins(camera, "232.1.1.4")).awaits(stream);
            assertExactlyOnce(receiver, stream.next(50)).afterHops(4);

            receiver.leaves();

            awaitPrune(core, "232.1.1.4", sourceTree(camera.address()));
            awaitSilence(branch, stream);
            Wait.untilAsserted(() -> assertThat(fabric.flowsFor("232.1.1.4")).isEmpty());
        }

        @Test
        void theConsoleShowsInterfacesGroupsAndRoutes() {
            member(viewer.joins(camera, "232.1.1.5")).awaits(stream(camera, "232.1.1.5"));

            fabric.awaitConsole("pimfabric-interfaces", "studio", "198.18.3.1/24");
            fabric.awaitConsole("pimfabric-groups", "studio", "232.1.1.5");
            assertThat(fabric.console("pimfabric-mroute"))
                    .containsPattern("\\(198.18.9.10(/32)?, 232.1.1.5\\), .*flags: .*\\s+"
                            + "Incoming interface: core, RPF nbr 198.18.1.2.*\\s+"
                            + "Outgoing interface list:\\s+studio, Forward/Sparse");
        }

        /** Stock ONOS cannot parse these three, and by default hangs up on the switch that sends one. */
        @Test
        void packetsThatOnosCannotParseDisconnectNoSwitch() {
            DataStream stream = stream(singer, "232.1.1.6");
            Receiver receiver = member(clerk.joins(singer, "232.1.1.6")).awaitsSteady(stream);
            int before = stream.sent();

            stranger.sends(Hello.builder().build());
            stranger.sends(Hello.builder().drPriority(0).bidirCapable(true).build());
            stranger.sends(MembershipCodec.encode(
                    OlderReport.of(Version.V2, Address.parse("239.1.250.254")), Address.parse(stranger.address())));

            fabric.awaitConsole("pimfabric-neighbors", "lobby", stranger.address());
            fabric.awaitConsole("pimfabric-groups", "lobby", "239.1.250.254");
            assertExactlyOnce(receiver, stream.from(before, 100));
            assertThat(fabric.reconnections()).isZero();
        }
    }

    @Nested
    class AnySource {
        @Test
        void asRpTheFabricDeliversAllThatFrrRegistersOrForwardsAndStopsTheRegisters() {
            Receiver receiver = member(viewer.joins("239.1.0.1"));
            fabric.awaitConsole("pimfabric-groups", "studio", "239.1.0.1");

            DataStream stream = stream(camera, "239.1.0.1");
            Packets start = stream.first(300);

            Delivery got = receiver.got(start);
            assertThat(start.registeredIn(core.lan().frames())).isNotEmpty();
            // FRR loses some packets of its own, so the fabric answers only for those that reached it.
            assertThat(got.lost())
                    .doesNotContainAnyElementsOf(start.offeredIn(core.lan().frames()));
            assertThat(got.doubled()).isEmpty();
            assertThat(core.sent(RegisterStop.class)).anyMatch(stop -> isFor(stop, stream));
            assertSettled(receiver, stream, 3);
        }

        @Test
        void asRpTheFabricConnectsFrrAsFirstHopWithFrrAsLastHop() {
            Receiver receiver = member(clerk.joins("239.1.0.2"));
            awaitJoin(branch, "239.1.0.2", sharedTree(OUR_RP));

            DataStream stream = stream(camera, "239.1.0.2");

            assertSettled(receiver, stream, 4);
            receiver.leaves();
            awaitSilence(branch, stream);
        }

        @Test
        void asFirstHopTheFabricGivesFrrAsRpEveryPacketFromTheFirst() {
            Receiver receiver = member(clerk.joins("239.2.0.1"));
            Wait.until(
                    "FRR has the member",
                    () -> last.vtysh("show ip igmp groups").contains("239.2.0.1"));

            DataStream stream = stream(singer, "239.2.0.1");
            Packets start = stream.first(300);

            assertSettled(receiver, stream, 2);
            assertThat(start.offeredIn(branch.sent())).containsExactlyElementsOf(start.numbers());
            assertThat(start.registeredIn(branch.sent())).startsWith(0).doesNotHaveDuplicates();
            assertThat(start.nativeIn(branch.sent())).doesNotHaveDuplicates();
            assertThat(receiver.got(start).doubled()).isEmpty();
        }

        /** The Registers cross the fabric from core to branch, and the two trees enter it on different switches. */
        @Test
        void asLastHopTheFabricJoinsFrrAsRpAndMovesToTheSourceTree() {
            Receiver receiver = member(viewer.joins("239.2.0.2"));
            awaitJoin(branch, "239.2.0.2", sharedTree(FRR_RP));

            DataStream stream = stream(camera, "239.2.0.2");
            Packets start = stream.first(300);

            assertThat(start.registeredIn(branch.sent())).isNotEmpty();
            awaitPrune(branch, "239.2.0.2", onSharedTree(camera.address()));
            assertSettled(receiver, stream, 3);
            assertThat(receiver.got(start).doubled()).isEmpty();
        }

        /** Natively, each packet once, and with the controller out of the path. */
        private void assertSettled(Receiver receiver, DataStream stream, int hops) {
            receiver.awaitsSteady(stream);
            Wait.until(
                    "the controller sees no more of " + stream,
                    () -> fabric.packetIns(stream.next(50)).isEmpty());
            Packets packets = stream.next(100);
            assertExactlyOnce(receiver, packets).afterHops(hops);
            assertThat(fabric.packetIns(packets)).isEmpty();
            assertThat(packets.registeredIn(core.lan().frames())).isEmpty();
            assertThat(packets.registeredIn(branch.sent())).isEmpty();
            assertNoneSent(packets, lobby);
        }
    }

    private static boolean isFor(RegisterStop stop, DataStream stream) {
        return stop.group().equals(Address.parse(stream.group()));
    }

    private static void assertNoneSent(Packets packets, Edge... edges) {
        for (Edge edge : edges) {
            assertThat(edge.sent(packets)).as("sent on " + edge.name()).isEmpty();
        }
    }
}
