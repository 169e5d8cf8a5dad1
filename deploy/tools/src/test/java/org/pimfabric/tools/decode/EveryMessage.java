package org.pimfabric.tools.decode;

import java.util.ArrayList;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.AhKey;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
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
import org.pimfabric.packet.pim.JoinPrune.GroupSet;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.packet.pim.StateRefresh;

/** One of every kind of packet that the codecs can write, for one family. */
final class EveryMessage {
    private final Family family;
    private final Address link;
    private final Address router;
    private final Address rp;
    private final Address source;
    private final Address group;

    EveryMessage(Family family) {
        this.family = family;
        link = pick("192.0.2.1", "fe80::1");
        router = pick("192.0.2.1", "2001:db8::1");
        rp = pick("203.0.113.1", "2001:db8:3::1");
        source = pick("198.51.100.7", "2001:db8:2::7");
        group = pick("239.1.2.3", "ff05::1:2:3");
    }

    List<IpPacket> packets() {
        List<IpPacket> packets = new ArrayList<>();
        for (PimMessage message : pim()) {
            packets.add(
                    message.type().allowsDestination(family.allPimRouters())
                            ? PimCodec.encode(message, link)
                            : PimCodec.encode(message, router, rp));
        }
        membership().forEach(message -> packets.add(MembershipCodec.encode(message, link)));
        packets.addAll(Fragments.splitAtSource(PimCodec.encode(Register.of(data(1400)), router, rp), 1280, 7));
        AhKey key = AhKey.of(256, AhKey.Algorithm.HMAC_SHA_256, new byte[32]);
        packets.add(AuthenticationHeader.sign(PimCodec.encode(hello(), link), key, 1));
        packets.add(TooBig.encode(router, data(100), 1400));
        if (family == Family.IPV4) {
            AutoRpMessage.Range range = AutoRpMessage.Range.of(family.allGroups(), false);
            packets.add(AutoRpMessage.mapping(181, List.of(AutoRpMessage.Rp.of(rp, List.of(range))))
                    .toPacket(router, 16));
        } else {
            packets.add(Ndp.solicitation(rp, CaptureFiles.SENDER).toPacket(link, Ndp.solicitedNodeGroup(rp)));
            packets.add(Ndp.advertisement(router, CaptureFiles.SENDER, true).toPacket(router, rp));
        }
        return packets;
    }

    private List<PimMessage> pim() {
        EncodedGroup zone = EncodedGroup.of(Prefix.of(group, 16), false, true);
        List<EncodedSource> sharedTree = List.of(EncodedSource.sharedTree(rp));
        List<GroupSet> sets = List.of(
                GroupSet.of(group, sharedTree, List.of(EncodedSource.onSharedTree(source))),
                GroupSet.joining(pick("232.1.1.1", "ff3e::8000:1"), EncodedSource.sourceTree(source)),
                GroupSet.of(EncodedGroup.of(family.allGroups()), List.of(), sharedTree));
        JoinPrune graft = JoinPrune.graft(link, List.of(GroupSet.joining(group, EncodedSource.dense(source))));
        List<Bootstrap.Rp> rps = List.of(Bootstrap.Rp.of(rp, 150, 192), Bootstrap.Rp.of(router, 75, 0));
        StateRefresh.Builder refresh = StateRefresh.builder(source, group, router)
                .maskLength(24)
                .ttl(15)
                .intervalSeconds(60);
        return List.of(
                hello(),
                Register.of(data(100)).withBorder(true),
                Register.probe(source, group),
                RegisterStop.of(source, group),
                RegisterStop.of(family.unspecified(), group),
                JoinPrune.of(link, 210, sets),
                Bootstrap.of(router, 64, family.bits() - 2, 0xbeef, List.of(Bootstrap.Range.of(zone, 3, rps))),
                Bootstrap.of(router, 255, 0, 1, List.of()).withNoForward(true),
                Assert.of(source, group, false, 110, 20),
                Assert.cancel(source, group),
                graft,
                graft.acknowledgement(router),
                CandidateRpAdvertisement.of(
                        rp, 192, 150, List.of(zone, EncodedGroup.of(family.allGroups(), true, false))),
                refresh.preference(1).metric(2).pruneIndicator(true).build(),
                refresh.pruneIndicator(false).pruneNow(true).build(),
                refresh.pruneNow(false).assertOverride(true).build());
    }

    private Hello hello() {
        return Hello.builder()
                .holdtimeSeconds(105)
                .lanPruneDelay(Hello.LanPruneDelay.of(true, 500, 2500))
                .drPriority(4_000_000_000L)
                .generationId(0xdeadbeefL)
                .stateRefreshIntervalSeconds(60)
                .bidirCapable(true)
                .addresses(List.of(router, source))
                .build();
    }

    private List<MembershipMessage> membership() {
        Version oldest = family == Family.IPV4 ? Version.V1 : Version.V2;
        return List.of(
                Query.of(family.unspecified(), List.of(), 10_000, false, 2, 125_000),
                Query.of(group, List.of(source, rp), 40_000, true, 7, 60_000),
                Query.older(Version.V2, group, 1000),
                Query.older(oldest, family.unspecified(), 10_000),
                OlderReport.of(Version.V2, group),
                OlderReport.of(oldest, group),
                Leave.of(group),
                Report.of(
                        GroupRecord.of(RecordType.TO_EX, group), GroupRecord.of(RecordType.BLOCK, group, source, rp)));
    }

    private IpPacket data(int size) {
        return UdpDatagram.of(40_000, 40_001, new byte[size]).toPacket(source, group, 16);
    }

    private Address pick(String ipv4, String ipv6) {
        return Address.parse(family == Family.IPV4 ? ipv4 : ipv6);
    }
}
