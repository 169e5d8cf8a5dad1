package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.pim.Hello;

/** One subnet on ports of two switches, and a viewer on a third. The sender answers no ARP. */
@InLab
class SharedSubnetIT {
    private Lab lab;
    private Fabric fabric;
    private Edge east;
    private Edge west;
    private Edge lounge;
    private Host viewer;

    @BeforeAll
    void build(Lab given) {
        lab = given;
        fabric = lab.fabric("s1-s2-s3").configure("{timers: {joinPruneIntervalSeconds: 20}}");
        west = fabric.edge("west", "s1", DualStack.both(1, 1));
        east = fabric.edge("east", "s3", DualStack.both(1, 1));
        lounge = fabric.edge("lounge", "s2", DualStack.both(2, 1));
        viewer = lab.host("viewer", lounge, DualStack.both(2, 10));
        lab.start();
    }

    private RawSender watched(DualStack family, int number) {
        viewer.joins(family.host(1, number), family.ssmGroup(number));
        return new RawSender(family.host(1, number), family.ssmGroup(number));
    }

    @ParameterizedTest
    @EnumSource
    void aSourceStaysWhereItIsWhenTheOtherPortComesUp(DualStack family) {
        east.port().setUp(false);
        fabric.awaitConsole("pimfabric-interfaces", "east", "down");
        RawSender sender = watched(family, 11);
        sender.sendsUntilItReaches(west, lounge);

        east.port().setUp(true);
        Wait.until("east is up", () -> !fabric.console("pimfabric-interfaces").contains("down"));

        sender.deliversAll(west, lounge);
    }

    @Test
    void aSourceStaysWhereItIsThroughARestart() {
        List<RawSender> senders =
                Stream.of(DualStack.values()).map(family -> watched(family, 12)).toList();
        senders.forEach(sender -> sender.sendsUntilItReaches(east, lounge));
        // An entry that nobody claims shows when the time of grace is over.
        Receiver leaver = viewer.joins(DualStack.IPV4.host(1, 13), "232.1.1.13");
        RawSender unclaimed = new RawSender(DualStack.IPV4.host(1, 13), "232.1.1.13");
        unclaimed.sendsUntilItReaches(east, lounge);
        Wait.until("its rules are in", () -> fabric.flowsFor("232.1.1.13").size() == 2);

        fabric.controller().kill();
        leaver.leaves();
        fabric.controller().restart(fabric.netcfg());
        Wait.until("the grace is over", Duration.ofMinutes(2), () -> {
            senders.forEach(sender -> sender.sends(east, 16, 20));
            return fabric.flowsFor("232.1.1.13").size() < 2;
        });

        senders.forEach(sender -> sender.deliversAll(east, lounge));
    }

    @ParameterizedTest
    @EnumSource
    void aSourceIsFollowedThereAndBack(DualStack family) {
        RawSender sender = watched(family, 14);
        for (Edge port : List.of(west, east, west)) {
            sender.sendsUntilItReaches(port, lounge);
            sender.sends(port, 16, 50);
            sender.deliversAll(port, lounge);
        }
    }

    @ParameterizedTest
    @EnumSource
    void aRouterOnTheOtherPortGetsTheDataUnchanged(DualStack family) {
        Peer router = family.peer(lab, east, 1, 2).saysHello();
        fabric.awaitConsole("pimfabric-neighbors", router.address());
        RawSender sender = new RawSender(family.host(1, 15), family.group(15));

        sender.sendsUntilItReaches(west, east);
        Wait.until(
                "the switches carry it", () -> fabric.flowsFor(family.group(15)).size() == 2);

        sender.deliversAll(west, east);
        assertThat(sender.framesAt(east))
                .allMatch(frame -> frame.ttl() == 16 && frame.sourceMac().equals(RawSender.MAC.toString()));
        router.sends(Hello.builder().holdtimeSeconds(0).build());
    }
}
