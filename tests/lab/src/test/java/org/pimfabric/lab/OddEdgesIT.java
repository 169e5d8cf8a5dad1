package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.Echo;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.packet.pim.Register;

/** Hosts and routers that do what is legal or common, and what a tidy lab would not. */
@InLab
class OddEdgesIT {
    private Lab lab;
    private Fabric fabric;
    private Edge studio;
    private Edge lounge;
    private Edge guarded;
    private Edge first;
    private Edge second;
    private Host viewer;
    private Host guardedViewer;
    private final Map<DualStack, Peer> preferred = new EnumMap<>(DualStack.class);
    private final Map<DualStack, Peer> backup = new EnumMap<>(DualStack.class);

    @BeforeAll
    void build(Lab given) {
        lab = given;
        fabric = lab.fabric("s1-s2");
        studio = fabric.edge("studio", "s1", DualStack.both(1, 1));
        lounge = fabric.edge("lounge", "s1", DualStack.both(2, 1));
        guarded = fabric.edge("guarded", "s2", DualStack.both(3, 1)).configure("{ttlThreshold: 4}");
        first = fabric.edge("first", "s2", DualStack.both(4, 1));
        second = fabric.edge("second", "s2", DualStack.both(5, 1));
        viewer = lab.host("viewer", lounge, DualStack.both(2, 10));
        guardedViewer = lab.host("guarded", guarded, DualStack.both(3, 10));
        List<String> routes = new ArrayList<>();
        for (DualStack family : DualStack.values()) {
            preferred.put(family, family.peer(lab, first, 4, 2));
            backup.put(family, family.peer(lab, second, 5, 2));
            String route = "{prefix: '%s', nextHop: '%s', interface: '%s', preference: %d}";
            routes.add(route.formatted(family.subnet(8), family.router(4, 2), "first", 1));
            routes.add(route.formatted(family.subnet(8), family.router(5, 2), "second", 2));
            routes.add(route.formatted(family.subnet(9), family.router(5, 2), "second", 1));
        }
        fabric.configure("{denseGroups: ['238.0.0.0/8', 'ff08::/16'], routes: %s}".formatted(routes))
                .rp(DualStack.IPV4.host(9, 1), "239.0.0.0/8")
                .rp(DualStack.IPV6.host(9, 1), "ff0e::/16");
        lab.start();
    }

    @BeforeEach
    void meetTheRouters() {
        Stream.concat(preferred.values().stream(), backup.values().stream())
                .map(Peer::saysHello)
                .forEach(router -> fabric.awaitConsole("pimfabric-neighbors", router.address()));
    }

    private RawSender watchedBy(Host host, DualStack family, int number) {
        host.joins(family.host(1, 10), family.ssmGroup(number));
        fabric.awaitConsole("pimfabric-groups", family.ssmGroup(number));
        return new RawSender(family.host(1, 10), family.ssmGroup(number));
    }

    private static boolean names(JoinPrune message, String group) {
        return message.groups().stream()
                .anyMatch(set -> set.group().address().equals(Address.parse(group))
                        && !set.joins().isEmpty());
    }

    @ParameterizedTest
    @EnumSource
    void aStreamPassesTheThresholdOnceItsTtlRises(DualStack family) {
        RawSender sender = watchedBy(guardedViewer, family, 1);
        sender.sends(studio, 2, 50);
        assertThat(sender.framesAt(guarded)).isEmpty();

        sender.sendsUntilItReaches(studio, guarded);

        assertThat(sender.framesAt(guarded)).allMatch(frame -> frame.ttl() == 15);
    }

    @ParameterizedTest
    @EnumSource
    void aPacketOfTtlOneHoldsNoRegisterBack(DualStack family) {
        RawSender sender = new RawSender(family.host(1, 10), family.group(2));
        sender.sends(studio, 1, 1);
        Wait.until(
                "the stream has a rule", () -> !fabric.flowsFor(family.group(2)).isEmpty());

        sender.sends(studio, 16, 1);

        backup.get(family)
                .awaits(
                        Register.class,
                        register -> register.packet().destination().equals(sender.group));
    }

    @ParameterizedTest
    @EnumSource
    void aReportTaggedWithVlanZeroIsHeard(DualStack family) {
        IpPacket report = MembershipCodec.encode(
                org.pimfabric.packet.membership.Report.of(
                        GroupRecord.of(RecordType.TO_EX, Address.parse(family.group(3)))),
                Address.parse(family.router(2, 77)));
        byte[] plain = EthernetFrame.of(
                        Mac.forGroup(report.destination()), RawSender.MAC, EthernetFrame.UNTAGGED, report)
                .toBytes();
        int macs = 2 * Mac.BYTES;

        lounge.lan()
                .inject(ByteBuffer.allocate(plain.length + Integer.BYTES)
                        .put(plain, 0, macs)
                        .putInt(0x8100_a000)
                        .put(plain, macs, plain.length - macs)
                        .array());

        fabric.awaitConsole("pimfabric-groups", family.group(3), "lounge");
    }

    @ParameterizedTest
    @EnumSource
    void aStreamFramedToTheRouterLeavesFramedToItsGroup(DualStack family) {
        RawSender sender = watchedBy(viewer, family, 4);
        Wait.until(
                "the stream has a rule",
                () -> !fabric.flowsFor(family.ssmGroup(4)).isEmpty());

        Wait.until("ten packets have left", () -> {
            RawSender.put(studio, Mac.parse(studio.mac()), sender.next(16));
            return sender.framesAt(lounge).size() >= 10;
        });

        assertThat(sender.framesAt(lounge))
                .extracting(frame -> Mac.of(Arrays.copyOf(frame.bytes(), Mac.BYTES)))
                .containsOnly(Mac.forGroup(sender.group));
    }

    @ParameterizedTest
    @EnumSource
    void theOtherRouteServesWhenThePreferredNextHopFallsSilent(DualStack family) {
        String group = family.ssmGroup(5);
        viewer.joins(family.host(8, 10), group);
        preferred.get(family).awaits(JoinPrune.class, message -> names(message, group));

        preferred
                .get(family)
                .sends(Hello.builder()
                        .holdtimeSeconds(1)
                        .drPriority(0)
                        .generationId(1)
                        .build());

        backup.get(family).awaits(JoinPrune.class, message -> names(message, group));
        new RawSender(family.host(8, 10), group).sendsUntilItReaches(second, lounge);
    }

    @ParameterizedTest
    @EnumSource
    void aGraftToAllRoutersIsAcknowledged(DualStack family) {
        Peer router = preferred.get(family);
        RawSender sender = new RawSender(family.host(1, 10), family.denseGroup(6));
        sender.sendsUntilItReaches(studio, first);
        Address us = family == DualStack.IPV4
                ? Address.parse(first.address())
                : Ndp.linkLocalAddress(Mac.parse(first.mac()));
        JoinPrune graft = JoinPrune.graft(
                us, List.of(JoinPrune.GroupSet.joining(sender.group, EncodedSource.dense(sender.source))));

        router.sends(PimCodec.encode(
                graft, Address.parse(router.address()), us.family().allPimRouters()));

        router.awaits(JoinPrune.class, message -> message.type() == PimType.GRAFT_ACK);
    }

    /** Such packets cannot be told apart, so one of them may be doubled or lost if the controller stalls just then. */
    @ParameterizedTest
    @EnumSource
    void packetsThatAreAllAlikeCrossTheSwitchToTheSourceTree(DualStack family) {
        String group = family.group(7);
        viewer.joins(group);
        backup.get(family).awaits(JoinPrune.class, message -> names(message, group));
        RawSender sender = new RawSender(family.host(8, 10), group);
        IpPacket same = sender.next(16);
        Mac framedTo = Mac.forGroup(sender.group);

        for (int count = 0; count < 100; count++) {
            RawSender.put(second, framedTo, same);
            if (count >= 20) {
                RawSender.put(first, framedTo, same);
            }
            LockSupport.parkNanos(Duration.ofMillis(25).toNanos());
        }
        RawSender.put(first, framedTo, sender.next(8));

        Wait.until(
                "the closing packet has left",
                () -> sender.framesAt(lounge).stream().anyMatch(frame -> frame.ttl() == 7));
        assertThat(sender.framesAt(lounge))
                .filteredOn(frame -> frame.ttl() == 15)
                .hasSizeBetween(97, 103);
    }

    @ParameterizedTest
    @EnumSource
    void theAddressesOfEverySwitchAnswerPing(DualStack family) {
        Address host = Address.parse(family.host(2, 77));
        for (String target : List.of(family.host(2, 1), family.host(3, 1))) {
            byte[] request = {(byte) Echo.requestType(host.family()), 0, 0, 0, 0, 1, 0, 1};

            RawSender.put(
                    lounge,
                    Mac.parse(lounge.mac()),
                    IpPacket.builder(host, Address.parse(target), Echo.protocol(host.family()))
                            .buildWithChecksum(request));

            Wait.until(
                    target + " answers",
                    () -> lounge.sent().stream()
                            .flatMap(frame -> frame.packet().stream())
                            .anyMatch(reply -> reply.source().equals(Address.parse(target))
                                    && reply.destination().equals(host)));
        }
    }
}
