package org.pimfabric.southbound.packets;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.southbound.FakeOnos.SWITCH;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.packet.DefaultInboundPacket;
import org.onosproject.net.packet.DefaultPacketContext;
import org.onosproject.net.packet.PacketContext;
import org.pimfabric.fabric.abilities.SwitchPolicy;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.edge.Edges;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.router.forwarding.Punt;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.FakeOnos;
import org.pimfabric.southbound.ManualLoop;
import org.pimfabric.southbound.pipeline.Cookies;

class PacketIoTest {
    private static final Flow.Key KEY =
            Flow.Key.of(SWITCH, 0, 1000, Match.builder().build());
    private static final long MISS_RULE = cookieOf(Flow.punting(KEY, Meter.of(Budget.MISS, 1)));
    private static final long COPY_RULE = cookieOf(Flow.punting(KEY, Meter.of(Budget.COPY, 1)));
    private static final long STREAM_RULE = cookieOf(Flow.dropping(KEY));
    private static final long ANOTHER_APPS_RULE = 1L << 48;

    private static final Mac MAC = Mac.parse("02:00:00:00:00:01");
    private static final Edge CORE = edge("core", 1);
    private static final byte[] DATA = frame("232.1.1.1", IpProtocol.UDP, 10);
    private static final byte[] HELLO = frame("224.0.0.13", IpProtocol.PIM, 10);

    private final FakeOnos onos = new FakeOnos();
    private final ManualLoop loop = new ManualLoop();
    private final DataPlaneCounters counters = new DataPlaneCounters();
    private final PacketIo io = new PacketIo(
            FakeOnos.APP, new LocalMaster(onos.services().packets(), request -> {}), loop, counters, this::received);
    private final PacketTap tap = new PacketTap(onos.services(), counters, this::relay);
    private final List<String> heard = new ArrayList<>();
    private final List<String> interfaces = new ArrayList<>();

    @BeforeEach
    void configure() {
        tap.use(new Edges(List.of(CORE, edge("studio", 3))), SwitchPolicy.DEFAULT);
    }

    private static long cookieOf(Flow flow) {
        return Cookies.of(FakeOnos.APP, flow, Flow.PRIORITY_SPACING - 1);
    }

    private static Edge edge(String name, int port) {
        return Edge.of(name, Port.of(SWITCH, port), 10, MAC, List.of(InterfaceAddress.parse("192.0.2.1/24")));
    }

    /** As if by way of another node. */
    private void relay(SwitchReport report) {
        SwitchReport relayed = tap.decode(report.toBytes());
        if (relayed instanceof Probe probe) {
            heard.add("probe " + probe.token + " of round " + probe.round + " at " + probe.heardAt);
        } else {
            io.accept((PacketIn) relayed);
        }
    }

    private static byte[] frame(String group, int protocol, int vlan) {
        IpPacket packet = IpPacket.builder(Address.parse("192.0.2.2"), Address.parse(group), protocol)
                .build(new byte[30]);
        return EthernetFrame.of(Mac.forGroup(packet.destination()), MAC, vlan, packet)
                .toBytes();
    }

    /** The packet is one that ONOS could not parse. */
    private PacketContext punt(int port, byte[] frame, Long cookie) {
        DefaultInboundPacket in = new DefaultInboundPacket(
                ConnectPoint.deviceConnectPoint(SWITCH + "/" + port),
                null,
                ByteBuffer.wrap(frame),
                Optional.ofNullable(cookie));
        PacketContext packet = new DefaultPacketContext(0, in, null, false) {
            @Override
            public void send() {
                throw new AssertionError("a packet-in is never sent on");
            }
        };
        tap.process(packet);
        return packet;
    }

    @Test
    void theCookieTellsWhetherASwitchForwardedThePacket() {
        for (Long cookie : new Long[] {MISS_RULE, COPY_RULE, ANOTHER_APPS_RULE, STREAM_RULE, -1L, null}) {
            assertThat(punt(1, DATA, cookie).isHandled()).isTrue();
        }
        loop.runFor(0);

        assertThat(heard).containsExactly("data MISSED", "data COPIED", "data MISSED", "data null", "data null");
    }

    @Test
    void thePacketsOfASwitchThatIsNotListedAreLeftToOtherApps() {
        tap.use(new Edges(List.of(CORE)), SwitchPolicy.of(List.of("of:0000000000000002"), Map.of()));

        assertThat(List.of(punt(1, HELLO, null), punt(9, DATA, null))).noneMatch(PacketContext::isHandled);
        loop.runFor(0);
        assertThat(heard).isEmpty();
    }

    @Test
    void aHelloOvertakesAFloodOfDataAndTheExcessIsCounted() {
        for (int i = 0; i < PacketIo.QUEUE_CAPACITY + 5; i++) {
            punt(1, DATA, MISS_RULE);
        }
        punt(1, HELLO, null);
        loop.runFor(0);

        assertThat(heard).hasSize(PacketIo.QUEUE_CAPACITY + 1).startsWith("control MISSED");
        assertThat(counters.snapshot()).containsEntry("dropped-data-queue-full", 5L);
    }

    @Test
    void aFloodOnOneInterfaceNeitherCrowdsOutNorDelaysAnother() {
        byte[] report = frame("224.0.0.22", IpProtocol.IGMP, 10);
        for (int i = 0; i < PacketIo.QUEUE_CAPACITY; i++) {
            punt(1, report, null);
        }
        punt(3, report, null);
        loop.runFor(0);

        assertThat(interfaces).hasSize(PacketIo.QUEUE_CAPACITY).startsWith("core", "studio", "core");
    }

    @Test
    void keepsOtherAppsFromFloodingRoutableMulticastAndLeavesThemTheRest() {
        assertThat(punt(2, DATA, ANOTHER_APPS_RULE).isHandled()).isTrue();
        assertThat(punt(2, HELLO, ANOTHER_APPS_RULE).isHandled()).isFalse();
        assertThat(punt(1, frame("224.0.0.251", IpProtocol.UDP, 10), ANOTHER_APPS_RULE)
                        .isHandled())
                .isFalse();
        loop.runFor(0);

        assertThat(heard).isEmpty();
    }

    @Test
    void sendsATaggedFrameWithNothingButAnOutput() {
        io.send(CORE, frame("224.0.0.13", IpProtocol.PIM, 0));

        assertThat(onos.emitted).singleElement().satisfies(packet -> {
            assertThat(packet.data().array()).isEqualTo(HELLO);
            assertThat(packet.treatment().allInstructions())
                    .containsExactly(Instructions.createOutput(PortNumber.portNumber(1)));
        });
    }

    @Test
    void aProbeComesBackWithItsTokenAndIsHiddenFromOtherApps() {
        io.probe(Port.of(SWITCH, 7), false, 42, 9);
        assertThat(punt(8, onos.emitted.get(0).data().array(), null).isHandled())
                .isTrue();
        assertThat(heard).containsExactly("probe 42 of round 9 at " + SWITCH + "/8");
    }

    private void received(Arrival arrival, Punt punt) {
        interfaces.add(arrival.interfaceName());
        heard.add((arrival.stream() == null ? "control " : "data ") + punt);
    }
}
