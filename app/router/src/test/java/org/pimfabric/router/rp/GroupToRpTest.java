package org.pimfabric.router.rp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.math.BigInteger;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.router.config.StaticRp;
import org.pimfabric.router.view.RpView;

/** RFC 7761 4.7, and the precedence among sources. */
class GroupToRpTest extends RpBench {
    @Test
    void theLongestRangeWinsWhateverItsPriorityOrSource() {
        hear(bootstrap(withPriority("224.0.0.0/4", rp, 0), withPriority("239.0.0.0/8", otherRp, 255)));
        assertThat(discovery.rp(group)).isEqualTo(otherRp);
        staticRp("239.1.0.0/16", false);
        assertThat(discovery.rp(group)).isEqualTo(address("10.9.0.99"));
        assertThat(discovery.rp(address("238.1.1.1"))).isEqualTo(rp);
    }

    @Test
    void theLowestPriorityValueWins() {
        hear(bootstrap(Bootstrap.Range.of(
                EncodedGroup.of(zone()), List.of(Bootstrap.Rp.of(rp, 150, 127), Bootstrap.Rp.of(otherRp, 150, 128)))));
        assertThat(groups().map(discovery::rp)).containsOnly(rp);
    }

    @Test
    void equalRpsShareTheGroupsByTheRfcsHash() {
        List<Address> candidates = List.of(rp, otherRp, address("200.1.2.3"));
        hear(bootstrap(range("239.0.0.0/8", candidates.toArray(Address[]::new))));
        groups().forEach(each -> assertThat(discovery.rp(each))
                .isEqualTo(Collections.max(candidates, Comparator.comparing(candidate -> value(each, candidate)))));
        assertThat(groups().map(discovery::rp)).containsAll(candidates);
    }

    @Test
    void aNewHashMaskAppliesToRangesThatAreNotInItsMessage() {
        hear(bootstrap(range("239.0.0.0/8", rp, otherRp)));
        hear(Bootstrap.of(bsr, 64, 0, 999, List.of(range("238.0.0.0/8", rp))));
        assertThat(groups().map(discovery::rp).distinct()).hasSize(1);
    }

    /** The hash drops the top bit, so these two tie. */
    @Test
    void theHigherAddressBreaksATie() {
        hear(bootstrap(range("239.0.0.0/8", address("10.9.0.1"), address("138.9.0.1"))));
        assertThat(groups().map(discovery::rp)).containsOnly(address("138.9.0.1"));
    }

    @Test
    void aStaticRpIsTheFallbackForTheSameRange() {
        staticRp("239.0.0.0/8", false);
        hear(bootstrap(range("239.0.0.0/8", rp)));
        assertThat(discovery.rp(group)).isEqualTo(rp);
        advance(BS_TIMEOUT + HOLDTIME_SECONDS * SECOND);
        assertThat(discovery.rp(group)).isEqualTo(address("10.9.0.99"));
    }

    @Test
    void aStaticRpSetToOverrideBeatsEvenALongerRange() {
        staticRp("224.0.0.0/4", true);
        hear(bootstrap(range("239.0.0.0/8", rp)));
        assertThat(discovery.rp(group)).isEqualTo(address("10.9.0.99"));
    }

    @Test
    void aZonesOwnRpBeatsTheDomainsForTheSameRange() {
        hear(bootstrap(Bootstrap.Range.of(EncodedGroup.of(zone()), List.of(Bootstrap.Rp.of(otherRp, 150, 0)))));
        hear(bootstrap(zoneRange(rp)));
        assertThat(discovery.rp(group)).isEqualTo(rp);
    }

    @Test
    void aBidirectionalRangeLeavesItsGroupsWithoutAnRp() {
        hear(bootstrap(range("224.0.0.0/4", rp), range(EncodedGroup.of(prefix("239.0.0.0/8"), true, false), otherRp)));
        assertThat(discovery.rp(group)).isNull();
        assertThat(discovery.rps()).containsExactly(rp);
    }

    @Test
    void ssmAndLinkScopeGroupsHaveNoRp() {
        staticRp("224.0.0.0/4", true);
        assertThat(discovery.rp(address("232.1.1.1"))).isNull();
        assertThat(discovery.view(family.allPimRouters())).isNull();
    }

    @Test
    void aConfigurationThatLeavesTheRpsAloneIsNoChange() {
        staticRp("239.0.0.0/8", false);
        advance(SECOND);
        configure(router -> router.sparseDense(true));
        assertThat(changes).isEqualTo(1);
        assertThat(discovery.views())
                .extracting(RpView::uptime, RpView::expires)
                .containsExactly(tuple(SECOND, null));
    }

    @Test
    void anEmbeddedRpComesBeforeAllOthersInIpv6() {
        staticRp("224.0.0.0/4", true);
        Address embedding = Address.parse("ff7e:140:2001:db8:beef:feed::1234");
        assertThat(discovery.rp(embedding))
                .isEqualTo(family == Family.IPV6 ? Address.parse("2001:db8:beef:feed::1") : null);
        configureRp(rps -> rps.embeddedRp(false));
        assertThat(discovery.rp(embedding)).isEqualTo(family == Family.IPV6 ? address("10.9.0.99") : null);
        assertThat(changes).isEqualTo(family == Family.IPV6 ? 2 : 1);
    }

    private void staticRp(String groups, boolean override) {
        configureRp(
                rps -> rps.staticRps(List.of(StaticRp.of(address("10.9.0.99"), List.of(prefix(groups)), override))));
    }

    private Bootstrap.Range withPriority(String groups, Address candidate, int priority) {
        return Bootstrap.Range.of(EncodedGroup.of(prefix(groups)), List.of(Bootstrap.Rp.of(candidate, 150, priority)));
    }

    private Stream<Address> groups() {
        return IntStream.range(0, 256).mapToObj(n -> address("239.1.1." + n));
    }

    /** The formula of RFC 7761 4.7.2 in exact arithmetic, with the default mask. */
    private static BigInteger value(Address of, Address candidate) {
        BigInteger multiplier = BigInteger.valueOf(1103515245);
        BigInteger increment = BigInteger.valueOf(12345);
        BigInteger masked = digest(of).shiftRight(2).shiftLeft(2);
        return multiplier
                .multiply(multiplier.multiply(masked).add(increment).xor(digest(candidate)))
                .add(increment)
                .mod(BigInteger.TWO.pow(31));
    }

    private static BigInteger digest(Address of) {
        BigInteger whole = new BigInteger(1, of.toBytes());
        return whole.xor(whole.shiftRight(32))
                .xor(whole.shiftRight(64))
                .xor(whole.shiftRight(96))
                .mod(BigInteger.TWO.pow(32));
    }
}
