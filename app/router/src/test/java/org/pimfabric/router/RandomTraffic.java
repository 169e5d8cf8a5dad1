package org.pimfabric.router;

import static java.util.Objects.requireNonNull;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinAll;
import static org.pimfabric.router.rig.Entry.joinDense;
import static org.pimfabric.router.rig.Entry.joinRpt;
import static org.pimfabric.router.rig.Entry.joinShared;

import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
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
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.packet.pim.StateRefresh;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Peer;
import org.pimfabric.router.rig.Rig;
import org.pimfabric.router.view.RpView;

/**
 * Valid packets of every type, from the routers of one link. They come in bursts of one kind, which name either the
 * streams that others use or ever new ones. The addresses are those of {@link GatePropertyTest}'s network.
 */
final class RandomTraffic {
    /** Packets from one station. */
    record Burst(String kind, Peer from, List<IpPacket> packets) {}

    private static final List<String> GROUP_RANGES = List.of("232", "234", "235", "237", "238", "239");

    private final Random random;
    private final Rig rig;
    private final Lan lan;
    private final List<Peer> routers;
    private final Map<String, Supplier<List<IpPacket>>> kinds = new LinkedHashMap<>();

    // What the packets of the current burst have in common.
    private Peer from;
    private String groupRange = "";
    private String sourceRange = "";
    private boolean newGroups;
    private boolean newSources;
    private int size;
    private int variant;

    RandomTraffic(Random random, Rig rig, Lan lan, List<Peer> routers) {
        this.random = random;
        this.rig = rig;
        this.lan = lan;
        this.routers = routers;
        this.from = routers.get(0);
        pim("Hello", this::hello);
        pim("Join/Prune", () -> JoinPrune.of(lan.linkAddress(), holdtime(), entries()));
        pim(
                "Join(*,*,RP)",
                () -> JoinPrune.of(
                        lan.linkAddress(),
                        holdtime(),
                        Entry.groupSets(some(() -> joinAll(anRp())).toArray(Entry[]::new))));
        pim("overheard Join/Prune", () -> JoinPrune.of(routers.get(0).linkAddress(), holdtime(), entries()));
        pim(
                "Assert",
                () -> Assert.of(
                        variant % 2 == 0 ? family().unspecified() : source(),
                        group(),
                        variant % 4 != 1,
                        1,
                        random.nextInt(40)));
        pim("Graft", () -> JoinPrune.graft(lan.linkAddress(), entries()));
        pim("Graft-Ack", () -> JoinPrune.graft(lan.linkAddress(), entries()).acknowledgement(lan.linkAddress()));
        pim(
                "State Refresh",
                () -> StateRefresh.builder(source(), group(), source())
                        .maskLength(8)
                        .ttl(9)
                        .intervalSeconds(60)
                        .pruneIndicator(random.nextBoolean())
                        .build());
        pim("Bootstrap", this::bootstrap);
        routed("Register", this::register);
        routed(
                "Register-Stop",
                () -> RegisterStop.of(random.nextBoolean() ? source() : family().unspecified(), group()));
        routed("Candidate-RP", () -> CandidateRpAdvertisement.of(anRp(), 1, 150, some(() -> EncodedGroup.of(range()))));
        membership("query", this::query);
        membership(
                "report",
                () -> Report.of(some(() -> GroupRecord.of(
                        RecordType.values()[variant % 6],
                        group(),
                        random.nextInt(8) == 0 ? List.of(source()) : List.of()))));
        kinds.put("sources, then empty records", this::sourcesThenEmptyRecords);
        membership("older report", () -> OlderReport.of(Version.V2, group()));
        membership("leave", () -> Leave.of(group()));
        kinds.put("data", () -> List.of(rig.packet(source(), group())));
        if (family() == Family.IPV4) {
            kinds.put("Auto-RP", this::autoRp);
        }
    }

    /** Returns a burst of each kind, in random order. */
    List<Burst> round() {
        List<String> order = new ArrayList<>(kinds.keySet());
        Collections.shuffle(order, random);
        return order.stream().map(this::burst).toList();
    }

    private Burst burst(String kind) {
        from = random.nextInt(3) == 0 ? oneOf(routers) : routers.get(0);
        groupRange = oneOf(GROUP_RANGES);
        sourceRange = oneOf(List.of("10.0.3", "10.0.4", "10.7.0", "10.8.0"));
        newGroups = random.nextBoolean();
        newSources = random.nextBoolean();
        size = oneOf(List.of(1, 3, 30));
        variant = random.nextInt(1000);
        List<IpPacket> packets = new ArrayList<>();
        for (int left = oneOf(List.of(1, 4, 30)); left > 0; left--) {
            packets.addAll(requireNonNull(kinds.get(kind)).get());
        }
        return new Burst(kind, from, packets);
    }

    private void pim(String kind, Supplier<PimMessage> messages) {
        kinds.put(kind, () -> {
            PimMessage message = messages.get();
            Address all = family().allPimRouters();
            return List.of(PimCodec.encode(
                    message, from.linkAddress(), message.type().allowsDestination(all) ? all : lan.linkAddress()));
        });
    }

    /** To the router, or through it to another RP, and in fragments if it is long. */
    private void routed(String kind, Supplier<PimMessage> messages) {
        kinds.put(kind, () -> {
            IpPacket packet = PimCodec.encode(
                    messages.get(), address("10.7.0.1"), address(variant % 3 == 0 ? "10.9.0.1" : "10.0.2.10"));
            return Fragments.splitAtSource(packet, 1500, random.nextInt(0x10000));
        });
    }

    private void membership(String kind, Supplier<MembershipMessage> messages) {
        kinds.put(kind, () -> List.of(MembershipCodec.encode(messages.get(), from.linkAddress())));
    }

    private PimMessage hello() {
        return from.bareHello()
                .holdtimeSeconds(oneOf(List.of(0, 105, 105, PimMessage.HOLD_FOREVER)))
                .drPriority(random.nextInt(8) / 7 * 9)
                .generationId(random.nextInt(2))
                .build();
    }

    private List<JoinPrune.GroupSet> entries() {
        return Entry.groupSets(some(this::entry).toArray(Entry[]::new));
    }

    private Entry entry() {
        Address group = group();
        RpView rp = rig.view().rpOf(group);
        Entry join = oneOf(List.of(
                join(source(), group),
                joinShared(rp == null ? anRp() : rp.address(), group),
                joinRpt(source(), group),
                joinDense(source(), group),
                joinAll(anRp())));
        return random.nextInt(3) == 0 ? join.opposite() : join;
    }

    private PimMessage register() {
        Address group = random.nextBoolean() ? group() : group("237");
        IpPacket data = UdpDatagram.of(1, 1, new byte[oneOf(List.of(10, 2000))]).toPacket(source(), group, 9);
        return random.nextInt(4) == 0 ? Register.probe(source(), group) : Register.of(data);
    }

    /** One whole range, and others that may never be complete. The fragments of a burst share their tag. */
    private PimMessage bootstrap() {

        List<Bootstrap.Range> ranges = new ArrayList<>();
        ranges.add(Bootstrap.Range.of(
                variant % 8 == 0 && family() == Family.IPV4
                        ? EncodedGroup.of(range(), false, true)
                        : EncodedGroup.of(prefix(groupRange + ".0.0.0/8")),
                List.of(Bootstrap.Rp.of(anRp(), 150, 1))));
        ranges.addAll(some(() -> Bootstrap.Range.of(
                EncodedGroup.of(Prefix.host(newGroup(groupRange))),
                1 + variant % 2,
                List.of(Bootstrap.Rp.of(anRp(), 150, 1)))));
        return Bootstrap.of(address("10.7.0.50"), 64, family().bits() - 2, variant, ranges);
    }

    private List<IpPacket> autoRp() {
        List<AutoRpMessage.Range> ranges = some(() -> AutoRpMessage.Range.of(range(), random.nextInt(9) == 0));
        return List.of(AutoRpMessage.mapping(variant % 2 * 181, List.of(AutoRpMessage.Rp.of(anRp(), ranges)))
                .toPacket(variant % 3 == 0 ? address("10.7.0.60") : from.address(), 9));
    }

    /** The election is fair game for any host, so queries come only from stations that lose it. */
    private MembershipMessage query() {
        from = routers.get(routers.size() - 1);
        Address group = oneOf(List.of(family().unspecified(), group(), address(GatePropertyTest.MEMBERS_GROUP)));
        return Query.of(group, List.of(), oneOf(List.of(0, 100, 10_000)), false, 1, 1_000);
    }

    private List<IpPacket> sourcesThenEmptyRecords() {
        Address group = address(groupRange + ".1.1.1");
        List<Address> sources = Stream.generate(
                        () -> address("10.8." + random.nextInt(200) + "." + (1 + random.nextInt(200))))
                .limit(size)
                .toList();
        return Stream.of(
                        Report.of(GroupRecord.of(RecordType.ALLOW, group, sources)),
                        Report.of(Collections.nCopies(
                                size, GroupRecord.of(variant % 2 == 0 ? RecordType.IS_EX : RecordType.TO_IN, group))))
                .map(report -> MembershipCodec.encode(report, from.linkAddress()))
                .toList();
    }

    private int holdtime() {
        return oneOf(List.of(5, 210, PimMessage.HOLD_FOREVER));
    }

    private Address group() {
        return group(groupRange);
    }

    private Address group(String range) {
        return newGroups ? newGroup(range) : address(range + ".1.1.1");
    }

    private Address newGroup(String range) {
        return address(range + ".2." + random.nextInt(250) + "." + random.nextInt(250));
    }

    private Prefix range() {
        return newGroups ? Prefix.host(newGroup(groupRange)) : prefix(groupRange + ".0.0.0/8");
    }

    private Address source() {
        return address(
                sourceRange + "." + (newSources ? 110 + random.nextInt(140) : sourceRange.equals("10.8.0") ? 1 : 101));
    }

    private Address anRp() {
        return address(
                newSources
                        ? "10.7.1." + (1 + random.nextInt(250))
                        : oneOf(List.of("10.9.0.1", "10.7.0.1", "10.0.2.10")));
    }

    private <T> List<T> some(Supplier<T> items) {
        return Stream.generate(items).limit(size).toList();
    }

    private <T> T oneOf(List<T> choices) {
        return choices.get(random.nextInt(choices.size()));
    }

    private Family family() {
        return rig.addresses.family();
    }

    private Address address(String dottedQuad) {
        return rig.addresses.of(dottedQuad);
    }

    private Prefix prefix(String text) {
        return rig.addresses.prefix(text);
    }
}
