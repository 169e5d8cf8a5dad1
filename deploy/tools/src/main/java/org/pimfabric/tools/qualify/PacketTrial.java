package org.pimfabric.tools.qualify;

import static org.pimfabric.tools.qualify.SwitchConnection.FACTORY;

import java.io.IOException;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.UdpDatagram;
import org.projectfloodlight.openflow.protocol.OFFlowAdd;
import org.projectfloodlight.openflow.protocol.OFMessage;
import org.projectfloodlight.openflow.protocol.OFPacketIn;
import org.projectfloodlight.openflow.protocol.action.OFAction;
import org.projectfloodlight.openflow.protocol.match.Match;
import org.projectfloodlight.openflow.protocol.match.MatchField;
import org.projectfloodlight.openflow.types.EthType;
import org.projectfloodlight.openflow.types.IPv4Address;
import org.projectfloodlight.openflow.types.MacAddress;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFPort;
import org.projectfloodlight.openflow.types.U64;

/**
 * Sends a packet through a rule that hands it back, to see whether the switch does what it has agreed to. The packet
 * leaves by no port.
 */
final class PacketTrial {
    private static final Address SOURCE = Address.parse("192.0.2.0");
    private static final Address GROUP = Address.parse("233.252.0.127");
    private static final Mac SENDER = Mac.parse("06:00:00:00:00:02");
    private static final Mac ROUTER = Mac.parse("06:00:00:00:00:03");
    private static final U64 COOKIE = U64.of(0x0000_7472_6961_ffffL);
    private static final int TTL = 9;
    private static final int TTL_OFFSET = 22;
    private static final int WHOLE_FRAME = 0xffff;
    private static final int LIFE_SECONDS = 60;

    /** A switch may answer a barrier before a packet that it has been sent comes back. */
    private static final int ATTEMPTS = 20;

    private static final Duration PAUSE = Duration.ofMillis(100);

    /** {@code lacks} has what the switch accepts and does not do. */
    record Outcome(Map<Ability, String> lacks, boolean givesCookie) {}

    private PacketTrial() {}

    /** Returns nothing if no packet came back, as from a switch that cannot be sent one through its tables. */
    static Optional<Outcome> run(SwitchConnection connection, Abilities abilities, OFPort port, int priority)
            throws IOException, InterruptedException {
        boolean twoCopies = abilities.has(Ability.REWRITES_BETWEEN_OUTPUTS);
        OFFlowAdd rule = rule(abilities, twoCopies, priority);
        List<OFPacketIn> back = new ArrayList<>();
        try {
            connection.askRaw(List.of(rule));
            for (int left = ATTEMPTS; left > 0 && back.isEmpty(); left--) {
                back.addAll(ours(connection, List.of(packetFrom(port))));
                Thread.sleep(PAUSE.toMillis());
                back.addAll(ours(connection, List.of()));
            }
        } finally {
            connection.askRaw(List.of(FACTORY.buildFlowDeleteStrict()
                    .setPriority(priority)
                    .setMatch(rule.getMatch())
                    .setBufferId(OFBufferId.NO_BUFFER)
                    .build()));
        }
        return back.isEmpty() ? Optional.empty() : Optional.of(judge(back, abilities, twoCopies));
    }

    private static Outcome judge(List<OFPacketIn> back, Abilities abilities, boolean twoCopies) {
        Map<Ability, String> lacks = new EnumMap<>(Ability.class);
        if (abilities.has(Ability.TTL_DECREMENT)
                && back.stream().allMatch(packet -> packet.getData()[TTL_OFFSET] == TTL)) {
            lacks.put(Ability.TTL_DECREMENT, "it holds the rule, and a packet came through with its TTL unchanged");
        }
        if (abilities.has(Ability.MAC_REWRITE) && back.stream().noneMatch(packet -> isFrom(ROUTER, packet))) {
            lacks.put(Ability.MAC_REWRITE, "it holds the rule, and a packet came through with its MAC unchanged");
        }
        if (twoCopies && back.stream().noneMatch(packet -> isFrom(SENDER, packet))) {
            lacks.put(Ability.REWRITES_BETWEEN_OUTPUTS, "it holds the rule, and sent no copy from before the rewrite");
        }
        return new Outcome(
                lacks, back.stream().anyMatch(packet -> packet.getCookie().equals(COOKIE)));
    }

    private static boolean isFrom(Mac sender, OFPacketIn packet) {
        return Mac.of(Arrays.copyOfRange(packet.getData(), Mac.BYTES, 2 * Mac.BYTES))
                .equals(sender);
    }

    private static List<OFPacketIn> ours(SwitchConnection connection, List<OFMessage> messages) throws IOException {
        return connection.ask(OFPacketIn.class, messages).stream()
                .filter(packet ->
                        packet.getData().length > TTL_OFFSET && (isFrom(SENDER, packet) || isFrom(ROUTER, packet)))
                .toList();
    }

    private static OFFlowAdd rule(Abilities abilities, boolean twoCopies, int priority) {
        OFAction handBack = FACTORY.actions().output(OFPort.CONTROLLER, WHOLE_FRAME);
        List<OFAction> actions = new ArrayList<>(twoCopies ? List.of(handBack) : List.of());
        if (abilities.has(Ability.TTL_DECREMENT)) {
            actions.add(FACTORY.actions().decNwTtl());
        }
        if (abilities.has(Ability.MAC_REWRITE)) {
            actions.add(FACTORY.actions().setField(FACTORY.oxms().ethSrc(MacAddress.of(ROUTER.toBytes()))));
        }
        actions.add(handBack);
        Match match = FACTORY.buildMatch()
                .setExact(MatchField.ETH_TYPE, EthType.IPv4)
                .setExact(MatchField.IPV4_SRC, IPv4Address.of(SOURCE.toBytes()))
                .setExact(MatchField.IPV4_DST, IPv4Address.of(GROUP.toBytes()))
                .build();
        return FACTORY.buildFlowAdd()
                .setCookie(COOKIE)
                .setPriority(priority)
                .setHardTimeout(LIFE_SECONDS)
                .setBufferId(OFBufferId.NO_BUFFER)
                .setMatch(match)
                .setInstructions(List.of(FACTORY.instructions().applyActions(actions)))
                .build();
    }

    private static OFMessage packetFrom(OFPort port) {
        IpPacket packet = UdpDatagram.of(9, 9, new byte[32]).toPacket(SOURCE, GROUP, TTL);
        return FACTORY.buildPacketOut()
                .setBufferId(OFBufferId.NO_BUFFER)
                .setInPort(port)
                .setActions(List.of(FACTORY.actions().output(OFPort.TABLE, 0)))
                .setData(EthernetFrame.of(Mac.forGroup(GROUP), SENDER, EthernetFrame.UNTAGGED, packet)
                        .toBytes())
                .build();
    }
}
