package org.pimfabric.router;

import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.AhKey;
import org.pimfabric.packet.ip.Arp;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.packet.ip.TooBig;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.packet.pim.StateRefresh;
import org.pimfabric.router.rig.Addresses;

/**
 * Frames of every kind about a few groups and sources, so that they meet each other's state, and each then damaged.
 * Link N has the subnet 10.0.N.0/24, with the router at .1 and its peers at .2 and .3.
 */
final class MutatedPackets {
    static final Mac ROUTER_MAC = Mac.parse("02:00:00:00:00:01");
    static final int LINKS = 4;
    static final int SIGNED_LINK = 2;
    static final AhKey KEY = AhKey.of(256, AhKey.Algorithm.HMAC_SHA_1, new byte[20]);

    private static final Mac PEER_MAC = Mac.parse("02:00:00:00:00:02");
    private static final byte[] EDGE_VALUES = {0, 1, 2, 3, 4, 32, 0x7f, (byte) 0x80, (byte) 0xe0, (byte) 0xff};

    private final Random random;
    private final Family family;
    private final List<Address> groups;
    private final List<Address> sources;
    private final List<Address> rps;
    private final Address[][] onLink = new Address[LINKS][3];

    MutatedPackets(Family family, Random random) {
        this.random = random;
        this.family = family;
        Addresses addresses = new Addresses(family);
        Address special = Address.parse(family == Family.IPV4 ? "224.0.1.40" : "ff7e:140:2001:db8::1");
        groups = List.of(
                addresses.of("232.1.1.1"),
                addresses.of("237.1.1.1"),
                addresses.of("238.1.1.1"),
                addresses.of("239.1.1.1"),
                addresses.of("239.2.1.1"),
                special);
        sources = List.of(addresses.of("10.9.0.7"), addresses.of("10.8.0.7"), addresses.of("10.0.2.7"));
        rps = List.of(addresses.of("10.9.0.1"), addresses.of("10.0.0.1"));
        for (int link = 0; link < LINKS; link++) {
            for (int host = 0; host < 3; host++) {
                onLink[link][host] = addresses.onLink("10.0." + link + "." + (host + 1));
            }
        }
    }

    /** Most damage is to the message, under a correct checksum, as any other never gets past the codec. */
    byte[] next(int link) {
        IpPacket packet = packet(link);
        int kind = random.nextInt(20);
        if (kind == 0) {
            return damage(frame(packet));
        }
        if (kind == 1) {
            return frame(IpPacket.decodeExcerpt(damage(packet.toBytes()))
                    .toOptional()
                    .map(damaged -> damaged.withTtl(damaged.ttl()))
                    .orElse(packet));
        }
        if (kind == 2) {
            Arp arp = Arp.request(PEER_MAC, Address.parse("10.0." + link + ".2"), Address.parse("10.0." + link + ".1"));
            return damage(EthernetFrame.of(Mac.BROADCAST, PEER_MAC, 0, arp).toBytes());
        }
        IpPacket damaged = withDamagedPayload(packet);
        if (link == SIGNED_LINK
                && damaged.protocol() == IpProtocol.PIM
                && damaged.destination().isMulticast()) {
            IpPacket signed = AuthenticationHeader.sign(damaged, KEY, 1);
            damaged = random.nextInt(8) == 0 ? withDamagedPayload(signed) : signed;
        }
        return frame(kind == 3 ? any(Fragments.splitAtSource(damaged, 80, random.nextInt(4))) : damaged);
    }

    private IpPacket withDamagedPayload(IpPacket packet) {
        if (AutoRpMessage.carriedBy(packet)) {
            byte[] message = damage(UdpDatagram.decode(packet).value().payload());
            return UdpDatagram.of(1, AutoRpMessage.PORT, message).toPacket(packet.source(), packet.destination(), 9);
        }
        IpPacket.Builder builder = IpPacket.builder(packet.source(), packet.destination(), packet.protocol())
                .ttl(packet.ttl());
        return (packet.hasRouterAlert() ? builder.routerAlert() : builder).buildWithChecksum(damage(packet.payload()));
    }

    private byte[] damage(byte[] original) {
        byte[] bytes = original;
        do {
            int position = random.nextInt(bytes.length);
            switch (random.nextInt(8)) {
                case 0 -> bytes = Arrays.copyOf(bytes, Math.max(4, position));
                case 1, 2 -> bytes = Arrays.copyOf(bytes, bytes.length + 1 + random.nextInt(4));
                case 3, 4 -> bytes[position] = EDGE_VALUES[random.nextInt(EDGE_VALUES.length)];
                default -> bytes[position] ^= (byte) (1 << random.nextInt(8));
            }
        } while (random.nextInt(4) == 0);
        return bytes;
    }

    private IpPacket packet(int link) {
        Address peer = onLink[link][1 + random.nextInt(2)];
        int kind = random.nextInt(20);
        if (kind < 11) {
            PimMessage message = pim(link);
            if (message.type().isRouted()) {
                return PimCodec.encode(message, any(sources), any(rps));
            }
            boolean multicast = message.type().allowsDestination(family.allPimRouters());
            return PimCodec.encode(message, peer, multicast ? family.allPimRouters() : onLink[link][0]);
        }
        if (kind < 15) {
            return MembershipCodec.encode(membership(), peer);
        }
        if (kind < 18) {
            return data();
        }
        if (kind == 18) {
            return TooBig.encode(any(sources), PimCodec.encode(Register.of(data()), any(rps), any(rps)), 1300);
        }
        if (family == Family.IPV6) {
            return Ndp.solicitation(onLink[link][0], PEER_MAC).toPacket(peer, onLink[link][0]);
        }
        List<AutoRpMessage.Range> ranges = List.of(AutoRpMessage.Range.of(family.allGroups(), random.nextBoolean()));
        return AutoRpMessage.mapping(181, List.of(AutoRpMessage.Rp.of(any(rps), ranges)))
                .toPacket(any(sources), 9);
    }

    private PimMessage pim(int link) {
        Address source = any(sources);
        Address group = any(groups);
        Address upstream = onLink[link][random.nextBoolean() ? 0 : 1];
        EncodedGroup range = EncodedGroup.of(family.allGroups(), false, random.nextInt(8) == 0);
        // Joins and Prunes drive the most state, so they come most often.
        PimType type = random.nextInt(3) == 0 ? PimType.JOIN_PRUNE : any(List.of(PimType.values()));
        return switch (type) {
            case HELLO ->
                Hello.builder()
                        .holdtimeSeconds(105)
                        .lanPruneDelay(Hello.LanPruneDelay.of(false, 500, 2500))
                        .drPriority(random.nextInt(2))
                        .stateRefreshIntervalSeconds(60)
                        .addresses(List.of(source))
                        .generationId(1)
                        .build();
            case REGISTER -> random.nextBoolean() ? Register.of(data()) : Register.probe(source, group);
            case REGISTER_STOP -> RegisterStop.of(source, group);
            case JOIN_PRUNE -> JoinPrune.of(upstream, 210, List.of(groupSet()));
            case GRAFT -> JoinPrune.graft(upstream, List.of(groupSet()));
            case GRAFT_ACK -> JoinPrune.graft(upstream, List.of(groupSet())).acknowledgement(upstream);
            case BOOTSTRAP ->
                Bootstrap.of(
                        source,
                        64,
                        30,
                        random.nextInt(9),
                        List.of(Bootstrap.Range.of(range, List.of(Bootstrap.Rp.of(any(rps), 150, 1)))));
            case ASSERT -> Assert.of(source, group, random.nextBoolean(), random.nextInt(3), 0);
            case CANDIDATE_RP_ADVERTISEMENT -> CandidateRpAdvertisement.of(source, 1, 150, List.of(range));
            case STATE_REFRESH ->
                StateRefresh.builder(source, group, upstream)
                        .maskLength(24)
                        .ttl(9)
                        .pruneIndicator(random.nextBoolean())
                        .intervalSeconds(60)
                        .build();
        };
    }

    private JoinPrune.GroupSet groupSet() {
        EncodedGroup group =
                random.nextInt(30) == 0 ? EncodedGroup.of(family.allGroups()) : EncodedGroup.of(any(groups));
        return JoinPrune.GroupSet.of(group, entries(), entries());
    }

    private List<EncodedSource> entries() {
        return switch (random.nextInt(5)) {
            case 0 -> List.of(EncodedSource.sharedTree(any(rps)));
            case 1 -> List.of(EncodedSource.sourceTree(any(sources)));
            case 2 -> List.of(EncodedSource.onSharedTree(any(sources)));
            default -> List.of();
        };
    }

    private MembershipMessage membership() {
        Address group = any(groups);
        return switch (random.nextInt(8)) {
            case 0 -> Query.of(group, List.of(any(sources)), 1000, false, 2, 125_000);
            case 1 -> Query.older(Version.V2, family.unspecified(), 10_000);
            case 2 -> OlderReport.of(Version.V2, group);
            case 3 -> Leave.of(group);
            default -> Report.of(GroupRecord.of(any(List.of(RecordType.values())), group, any(sources)));
        };
    }

    private IpPacket data() {
        return IpPacket.builder(any(sources), any(groups), IpProtocol.UDP)
                .ttl(random.nextInt(4))
                .build(new byte[12]);
    }

    private byte[] frame(IpPacket packet) {
        return EthernetFrame.of(ROUTER_MAC, PEER_MAC, EthernetFrame.UNTAGGED, packet)
                .toBytes();
    }

    private <T> T any(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }
}
