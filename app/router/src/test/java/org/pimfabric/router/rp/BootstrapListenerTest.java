package org.pimfabric.router.rp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.PimType;
import org.pimfabric.router.config.StaticRp;
import org.pimfabric.router.view.RpView;

/** RFC 5059 3.1.2 to 3.1.5, 3.4, 3.5 and 4.1.1, at a router that is no candidate. */
class BootstrapListenerTest extends RpBench {
    @Test
    void inNoInfoOnReceiveBsmItAcceptsForwardsAndStores() {
        Bootstrap message = bootstrap(zoneRange(rp));
        hear(message);
        assertState("Accept Preferred", bsr);
        assertThat(discovery.bsrs().get(0).scope()).isEqualTo(zone());
        assertThat(sentDownstream()).containsExactly(message);
        assertThat(discovery.rp(group)).isEqualTo(rp);
    }

    @Test
    void inAcceptAnyOnReceiveBsmItAcceptsForwardsOnEveryLinkAndStores() {
        Bootstrap message = bootstrap(range("224.0.0.0/4", rp));
        hear(message);
        assertState("Accept Preferred", bsr);
        assertThat(messages(left, Bootstrap.class)).containsExactly(message);
        assertThat(sentDownstream()).containsExactly(message);
        assertThat(discovery.view(group))
                .isEqualTo(RpView.of(family.allGroups(), rp, RpView.Origin.BSR, 192, bsr, 0, 150 * SECOND));
    }

    @Test
    void inAcceptAnyOnScopeZoneExpiryTimerExpiresItRemovesTheZone() {
        hear(bootstrap(
                Bootstrap.Range.of(EncodedGroup.of(zone(), false, true), List.of(Bootstrap.Rp.of(rp, 60_000, 0)))));
        advance(BS_TIMEOUT + 1_300 * SECOND - 1);
        assertState("Accept Any", null);
        advance(1);
        assertThat(discovery.bsrs()).isEmpty();
        assertThat(discovery.rp(group)).isNull();
    }

    @Test
    void inAcceptPreferredOnReceivePreferredBsmItChangesBsr() {
        hear(bootstrap(range("224.0.0.0/4", rp)));
        hear(bootstrap(address("10.9.0.200"), 64, range("224.0.0.0/4", otherRp)));
        assertState("Accept Preferred", address("10.9.0.200"));
        hear(bootstrap(bsr, 200, range("224.0.0.0/4", rp)));
        assertState("Accept Preferred", bsr);
        assertThat(sentDownstream()).hasSize(3);
    }

    @Test
    void inAcceptPreferredOnReceiveNonPreferredBsmItIgnoresIt() {
        hear(bootstrap(range("224.0.0.0/4", rp)));
        hear(bootstrap(address("10.9.0.200"), 63, range("224.0.0.0/4", otherRp)));
        assertThat(discovery.rp(group)).isEqualTo(rp);
        assertThat(sentDownstream()).hasSize(1);
        assertThat(drops()).containsExactly("bootstrap-not-preferred");
    }

    @Test
    void inAcceptPreferredWhenTheBsrLowersItsPriorityItFollowsIt() {
        hear(bootstrap());
        hear(bootstrap(bsr, 0));
        hear(bootstrap(address("10.9.0.3"), 1));
        assertState("Accept Preferred", address("10.9.0.3"));
    }

    @Test
    void inAcceptPreferredOnBootstrapTimerExpiresItRefreshesTheRpSetAndAcceptsAny() {
        hear(bootstrap(range("224.0.0.0/4", rp)));
        advance(BS_TIMEOUT - 1);
        assertState("Accept Preferred", bsr);
        advance(HOLDTIME_SECONDS * SECOND);
        assertState("Accept Any", null);
        assertThat(discovery.rp(group)).isEqualTo(rp);
        advance(1);
        assertThat(discovery.rp(group)).isNull();
        assertThat(changes).isEqualTo(2);
    }

    @Test
    void aRefreshIsNoChange() {
        for (int round = 0; round < 10; round++) {
            hear(bootstrap(range("224.0.0.0/4", rp, otherRp)));
            advance(BS_PERIOD);
        }
        assertThat(changes).isEqualTo(1);
        assertThat(discovery.views()).extracting(RpView::uptime).containsOnly(10 * BS_PERIOD);
    }

    @Test
    void anRpGoesWhenLeftOutOfItsRangeOrGivenNoHoldtimeButARangeStaysWhenLeftOut() {
        hear(bootstrap(
                range("239.0.0.0/8", rp, otherRp),
                range("238.0.0.0/8", rp),
                range("237.0.0.0/8", rp),
                range("236.0.0.0/8", rp)));
        hear(bootstrap(
                range("239.0.0.0/8", otherRp),
                range("238.0.0.0/8"),
                Bootstrap.Range.of(EncodedGroup.of(prefix("237.0.0.0/8")), List.of(Bootstrap.Rp.of(rp, 0, 0)))));
        assertThat(discovery.views())
                .extracting(RpView::groups, RpView::address)
                .containsExactly(tuple(prefix("236.0.0.0/8"), rp), tuple(prefix("239.0.0.0/8"), otherRp));
    }

    @Test
    void anEmptyMessageLeavesTheRpSetAlone() {
        hear(bootstrap(zoneRange(rp)));
        hear(bootstrap(zoneRange()));
        assertThat(discovery.rp(group)).isEqualTo(rp);
    }

    @Test
    void aLostFragmentLeavesItsRangeAsItWas() {
        hear(bootstrap(range("239.0.0.0/8", rp)));
        hear(half(100, otherRp));
        hear(half(101, address("10.9.0.3")));
        assertThat(discovery.rps()).containsExactly(rp);
        hear(half(101, otherRp));
        assertThat(discovery.rps()).containsExactly(otherRp, address("10.9.0.3"));
    }

    @Test
    void aMessageIsCutToFitASmallerLinkAndEachPartNamesTheZone() {
        configure(right, on -> on.mtu(1280));
        Address[] many = IntStream.rangeClosed(1, 200)
                .mapToObj(n -> address("10.9.1." + n))
                .toArray(Address[]::new);
        hear(bootstrap(zoneRange(rp), range("239.1.0.0/16", many), range("239.2.0.0/16", otherRp)));
        List<RpView> whole = discovery.views();
        List<Bootstrap> fragments = sentDownstream();
        assertThat(fragments)
                .hasSizeGreaterThan(1)
                .allMatch(each -> each.ranges().get(0).group().adminScope())
                .allMatch(each -> PimCodec.encode(each, right.address()).length() <= 1280);
        configureRp(rps -> rps.bsr(false));
        configureRp(rps -> rps.bsr(true));
        assertThat(discovery.views()).isEmpty();
        fragments.forEach(this::hear);
        assertThat(discovery.views()).hasSize(202).isEqualTo(whole);
    }

    @Test
    void onlyTheRpfNeighbourIsBelieved() {
        Bootstrap message = bootstrap(range("224.0.0.0/4", rp));
        hear(left, "10.0.1.3", family.allPimRouters(), message);
        hear(right, DOWNSTREAM, family.allPimRouters(), message);
        hear(bootstrap(address("10.7.0.1"), 64, range("224.0.0.0/4", rp)));
        assertThat(discovery.rps()).isEmpty();
        assertThat(sentDownstream()).isEmpty();
        assertThat(drops())
                .containsExactlyInAnyOrder(
                        "bootstrap-not-from-neighbor", "bootstrap-not-from-rpf-neighbor", "bootstrap-no-route-to-bsr");
    }

    @Test
    void aNeighboursEchoIsNeitherForwardedNorCounted() {
        Bootstrap message = bootstrap(range("224.0.0.0/4", rp));
        hear(message);
        hear(right, DOWNSTREAM, family.allPimRouters(), message);
        assertThat(sentDownstream()).hasSize(1);
        assertThat(drops()).isEmpty();
    }

    @Test
    void justAfterStartUpEveryNoForwardFragmentIsAcceptedThoughStaticRpsAreConfigured() {
        configureRp(rps -> rps.staticRps(List.of(StaticRp.of(address("10.9.0.99"), List.of(prefix("239.0.0.0/8"))))));
        hear(right, DOWNSTREAM, family.allPimRouters(), half(7, rp).withNoForward(true));
        hear(right, DOWNSTREAM, family.allPimRouters(), half(7, otherRp).withNoForward(true));
        assertThat(discovery.rp(group)).isIn(rp, otherRp);
        assertThat(sent(Bootstrap.class)).isEmpty();
    }

    @Test
    void aUnicastMessageIsAcceptedOnlyAsTheFirst() {
        hear(right, DOWNSTREAM, right.address(), bootstrap(range("224.0.0.0/4", rp)));
        hear(right, DOWNSTREAM, right.address(), bootstrap(range("224.0.0.0/4", otherRp)));
        assertThat(discovery.rps()).containsExactly(rp);
        assertThat(sent(Bootstrap.class)).isEmpty();
    }

    @Test
    void aNoForwardMessageIsRefusedLongAfterStartUp() {
        advance(BS_PERIOD + 1);
        hear(bootstrap(range("224.0.0.0/4", rp)).withNoForward(true));
        assertThat(discovery.rps()).isEmpty();
        assertThat(drops()).containsExactly("bootstrap-after-startup");
    }

    @Test
    void asDrItGivesANewNeighbourTheRpSetAfterAHello() {
        Bootstrap message = bootstrap(range("224.0.0.0/4", rp));
        hear(message);
        forgetSent();
        hello(right, "10.0.2.3", 0, 1);
        assertThat(messages(right, PimMessage.class))
                .extracting(PimMessage::type)
                .containsExactly(PimType.HELLO, PimType.BOOTSTRAP);
        assertThat(sentDownstream()).containsExactly(message.withNoForward(true));
    }

    @Test
    void itPrimesTheDrItselfButLeavesOtherNeighboursToTheDr() {
        configureRp(rps -> rps.unicastBootstrap(true));
        hear(bootstrap(range("224.0.0.0/4", rp)));
        hello(right, "10.0.2.3", 9, 1);
        forgetSent();
        hello(right, DOWNSTREAM, 0, 2);
        assertThat(sentDownstream()).isEmpty();
        hello(right, "10.0.2.3", 9, 2);
        assertThat(sent(Bootstrap.class))
                .extracting(each -> each.packet().destination())
                .containsExactly(family.allPimRouters(), addresses.onLink("10.0.2.3"));
    }

    @Test
    void nothingCrossesABsrBorder() {
        configure(right, on -> on.bsrBorder(true));
        hear(bootstrap(range("224.0.0.0/4", rp)));
        hello(right, "10.0.2.3", 0, 1);
        hear(right, DOWNSTREAM, family.allPimRouters(), bootstrap(address(DOWNSTREAM), 255));
        assertThat(sentDownstream()).isEmpty();
        assertThat(drops()).containsExactly("bsr-border");
    }

    @Test
    void aBoundaryStopsItsZonesMessagesAndNotTheDomains() {
        configure(right, on -> on.boundaries(List.of(zone())));
        Bootstrap global = bootstrap(range("239.0.0.0/8", otherRp));
        hear(bootstrap(zoneRange(rp)));
        hear(global);
        hear(right, DOWNSTREAM, family.allPimRouters(), bootstrap(address(DOWNSTREAM), 255, zoneRange(otherRp)));
        assertThat(sentDownstream()).containsExactly(global);
        assertThat(drops()).containsExactly("bootstrap-scope-boundary");
        assertThat(discovery.bsrs()).hasSize(2);
    }

    @Test
    void badMappingsAreCountedAndTheRestIsUsed() {
        hear(bootstrap(range("10.0.0.0/8", rp), range("239.0.0.0/8", group, otherRp)));
        hear(bootstrap(range(EncodedGroup.of(prefix("10.0.0.0/8"), false, true), rp)));
        assertThat(discovery.rps()).containsExactly(otherRp);
        assertThat(drops()).containsExactly("bad-rp-mapping", "bootstrap-bad-scope");
    }

    /** Returns a fragment with one of a range's two RPs. */
    private Bootstrap half(int tag, Address one) {
        Bootstrap.Range range = range("239.0.0.0/8", one);
        return Bootstrap.of(
                bsr, 64, family.bits() - 2, tag, List.of(Bootstrap.Range.of(range.group(), 2, range.rps())));
    }
}
