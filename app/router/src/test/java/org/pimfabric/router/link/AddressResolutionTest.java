package org.pimfabric.router.link;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.entry;

import java.util.Collections;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.link.WireBench.Station;

@ParameterizedClass
@EnumSource(Family.class)
class AddressResolutionTest {
    private final WireBench bench;
    private final Station gateway;
    private final Station host;
    private final Address ours;
    private final String askingForGateway;
    private final String viaGateway;

    AddressResolutionTest(Family family) {
        bench = new WireBench(family);
        gateway = bench.gateway;
        host = bench.host;
        ours = bench.address("10.0.1.1");
        askingForGateway = "core: who has " + gateway.address();
        viaGateway = "core: packet via " + gateway.mac();
    }

    @Test
    void answersForEachAddressOfTheInterfaceAndForNoOther() {
        bench.asks(gateway, ours);
        bench.asks(gateway, bench.core.address());
        bench.asks(gateway, bench.address("10.0.1.77"));
        bench.asks(gateway, bench.address("10.0.2.1"));

        String mac = " is at " + bench.core.config().mac();
        assertThat(bench.takeSummaries()).containsExactly("core: " + ours + mac, "core: " + bench.core.address() + mac);
    }

    @Test
    void defendsOurAddressAgainstAHostThatProbesForIt() {
        bench.asks(new Station(bench.core, bench.family.unspecified(), gateway.mac()), ours);
        assertThat(bench.takeSummaries())
                .containsExactly(
                        "core: " + ours + " is at " + bench.core.config().mac());
    }

    @Test
    void countsAHostThatClaimsOurAddress() {
        bench.answers(new Station(bench.core, ours, gateway.mac()));
        assertThat(bench.drops()).containsOnly(entry("address-conflict", 1L));
    }

    @Test
    void announcesEachAddressWhenAnInterfaceComesUp() {
        bench.wire.interfaceUp(bench.core);
        assertThat(bench.takeSummaries())
                .hasSameSizeAs(bench.core.addresses())
                .anyMatch(line -> line.contains(ours.toString()));
    }

    @Test
    void holdsPacketsUntilTheNextHopAnswers() {
        sendTo(bench.remote);
        sendTo(bench.remote);
        assertThat(bench.takeSummaries()).containsExactly(askingForGateway);

        bench.answers(gateway);

        assertThat(bench.takeSummaries()).containsExactly(viaGateway, viaGateway);
        assertThat(bench.timers.running()).isZero();
    }

    @Test
    void needNotAskForARouterWhoseHelloItHasHeard() {
        bench.receive(gateway, PimCodec.encode(Hello.builder().build(), gateway.address()));
        sendTo(bench.remote);
        assertThat(bench.takeSummaries()).containsExactly(viaGateway);
    }

    @Test
    void asksThreeTimesAndThenCountsWhatItHeldAndWhatItCouldNot() {
        for (int i = 0; i < NextHops.MAX_WAITING_PACKETS + 5; i++) {
            sendTo(bench.remote);
        }
        bench.pass(NextHops.ATTEMPTS * NextHops.RETRY_MILLIS);

        assertThat(bench.takeSummaries()).isEqualTo(Collections.nCopies(3, askingForGateway));
        assertThat(bench.drops())
                .containsOnly(
                        entry("next-hop-silent", (long) NextHops.MAX_WAITING_PACKETS),
                        entry("next-hop-queue-full", 5L));
        assertThat(bench.timers.running()).isZero();
    }

    @Test
    void usesAnOldMacWhileItAsksAgainAndFollowsAChange() {
        bench.answers(gateway);
        bench.pass(NextHops.FRESH_MILLIS + 1);
        sendTo(bench.remote);
        assertThat(bench.takeSummaries()).containsExactly(viaGateway, askingForGateway);

        Mac replacement = Mac.parse("02:00:00:00:0f:0f");
        bench.answers(new Station(bench.core, gateway.address(), replacement));
        sendTo(bench.remote);
        assertThat(bench.takeSummaries()).containsExactly("core: packet via " + replacement);
    }

    @Test
    void forgetsAnOldMacThatNobodyConfirms() {
        bench.answers(gateway);
        bench.pass(NextHops.FRESH_MILLIS + 1);
        sendTo(bench.remote);
        bench.pass(NextHops.ATTEMPTS * NextHops.RETRY_MILLIS);
        bench.take();

        sendTo(bench.remote);
        assertThat(bench.takeSummaries()).containsExactly(askingForGateway);
    }

    @Test
    void asksOnEveryPortOfASharedSubnetAndRemembersWhichAnswered() {
        sendTo(host.address());
        assertThat(bench.takeSummaries())
                .containsExactly("left: who has " + host.address(), "right: who has " + host.address());

        bench.answers(host);

        assertThat(bench.takeSummaries()).containsExactly("right: packet via " + host.mac());
        assertThat(bench.context.mrib().lookup(host.address()).iface()).isSameAs(bench.right);
    }

    @Test
    void goesOnAskingOnTheOtherPortsWhenOneGoesDown() {
        sendTo(host.address());
        bench.wire.interfaceDown(bench.left);
        bench.context.interfaces().remove(bench.left);
        bench.context.mrib().interfacesChanged();
        bench.take();

        bench.answers(host);

        assertThat(bench.takeSummaries()).containsExactly("right: packet via " + host.mac());
        assertThat(bench.timers.running()).isZero();
    }

    @Test
    void aFloodOfProbesSendsOneQuestionForEachHostAndOnlySoMany() {
        for (int i = 0; i < 2 * NextHops.MAX_QUESTIONS; i++) {
            Address target = bench.address("10.7." + (i >> 8) + "." + (i & 0xff));
            bench.wire.probe(bench.left, target);
            bench.wire.probe(bench.left, target);
        }
        assertThat(bench.takeSummaries()).hasSize(NextHops.MAX_QUESTIONS).doesNotHaveDuplicates();
    }

    @Test
    void takesNoAddressResolutionFromAGroupMac() {
        bench.asks(new Station(bench.core, gateway.address(), Mac.forGroup(bench.group)), ours);
        bench.receive(bench.core, EthernetFrame.of(Mac.BROADCAST, gateway.mac(), 0, 0x88cc, new byte[20]));
        assertThat(bench.take()).isEmpty();
        assertThat(bench.drops()).containsOnly(entry("bad-source", 1L), entry("not-for-us", 1L));
    }

    private void sendTo(Address destination) {
        bench.wire.sendRouted(ours, destination, RegisterStop.of(bench.remote, bench.group), 64, 0);
    }
}
