package org.pimfabric.router.rp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.List;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.router.config.CandidateBsr;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.view.CounterView;
import org.pimfabric.router.view.LimitView;
import org.pimfabric.router.view.RpView;

/** What BSR and Auto-RP teach is charged to an interface, goes with that interface's policy, and can be cleared. */
class LearnedRpsTest extends RpBench {
    private int used(LimitView.Kind kind) {
        return context.gate().used(kind);
    }

    private void limit(int perInterface) {
        configure(router -> router.limits(
                Limits.builder().rpMappingsPerInterface(perInterface).build()));
    }

    private Bootstrap.Range incomplete(int index, Address one) {
        return Bootstrap.Range.of(
                EncodedGroup.of(prefix("238.1." + index + ".0/24")),
                2,
                List.of(Bootstrap.Rp.of(one, HOLDTIME_SECONDS, 1)));
    }

    private Bootstrap fragment(Bootstrap.Range... ranges) {
        return Bootstrap.of(bsr, 64, family.bits() - 2, 7, List.of(ranges));
    }

    private void advertise(Interface on, Address candidate, int priority, String groups) {
        CandidateRpAdvertisement message = CandidateRpAdvertisement.of(
                candidate, priority, HOLDTIME_SECONDS, List.of(EncodedGroup.of(prefix(groups))));
        discovery.receive(on, PimCodec.encode(message, candidate, address("10.0.1.10")), message);
    }

    private void becomeBsr() {
        configureRp(rps -> rps.candidateBsrs(List.of(CandidateBsr.of(address("10.0.1.10"), 10))));
        advance(5 * SECOND);
    }

    @Test
    void rangesThatNeverCompleteAreBoundedAndCounted() {
        limit(10);
        for (int index = 0; index < 100; index++) {
            hear(fragment(range("239.0.0.0/8", rp), incomplete(index, rp)));
        }
        assertThat(used(LimitView.Kind.BOOTSTRAP_ENTRIES)).isEqualTo(10);
        assertThat(drops()).containsExactly("limit-bootstrap-entries");
        assertThat(discovery.rp(group)).isEqualTo(rp);

        hear(bootstrap(range("239.0.0.0/8", rp, otherRp)));
        assertThat(used(LimitView.Kind.BOOTSTRAP_ENTRIES)).isEqualTo(2);
    }

    @Test
    void aRepeatedFragmentIsChargedOnceAndACompletedRangeNoLongerWaits() {
        hear(fragment(incomplete(1, rp)));
        hear(fragment(incomplete(1, rp)));
        assertThat(used(LimitView.Kind.BOOTSTRAP_ENTRIES))
                .as("the fragment, and its RP that waits")
                .isEqualTo(2);
        hear(fragment(incomplete(1, otherRp)));
        assertThat(used(LimitView.Kind.BOOTSTRAP_ENTRIES))
                .as("the two fragments")
                .isEqualTo(2);
        assertThat(used(LimitView.Kind.RP_MAPPINGS)).isEqualTo(2);
    }

    @Test
    void mappingsPastTheLimitAreRefusedWhileThoseKnownAreRefreshed() {
        limit(1);
        for (int round = 0; round < 5; round++) {
            hear(bootstrap(range("239.0.0.0/8", rp), range("238.0.0.0/8", otherRp)));
            advance(BS_PERIOD);
        }
        assertThat(discovery.rps()).containsExactly(rp);
        assertThat(changes).isOne();
        assertThat(drops()).contains("too-many-rp-mappings");
        advance(BS_TIMEOUT + HOLDTIME_SECONDS * SECOND);
        assertThat(context.gate().view())
                .allMatch(limit -> limit.kind() == LimitView.Kind.NEIGHBORS || limit.used() == 0);
    }

    @Test
    void candidatesOnOneInterfaceLeaveRoomForThoseOnAnother() {
        becomeBsr();
        limit(1);
        advertise(left, rp, 1, "238.1.0.0/16");
        advertise(left, rp, 1, "238.2.0.0/16");
        advertise(right, otherRp, 1, "239.0.0.0/8");
        advance(BS_MIN_INTERVAL);
        assertThat(discovery.views())
                .extracting(RpView::groups)
                .containsExactly(prefix("238.1.0.0/16"), prefix("239.0.0.0/8"));
    }

    @Test
    void aCandidateThatIsHeardOnAnotherInterfaceIsChargedThere() {
        becomeBsr();
        limit(1);
        advertise(left, rp, 1, "238.1.0.0/16");
        advertise(right, rp, 1, "238.1.0.0/16");
        advertise(left, otherRp, 1, "239.0.0.0/8");
        assertThat(used(LimitView.Kind.RP_MAPPINGS)).isEqualTo(2);
        assertThat(drops()).isEmpty();
    }

    @Test
    void onlyAChangedAdvertisementIsAnnouncedEarly() {
        becomeBsr();
        advertise(left, rp, 1, "239.0.0.0/8");
        advance(BS_MIN_INTERVAL);
        forgetSent();
        advertise(left, rp, 1, "239.0.0.0/8");
        advance(BS_MIN_INTERVAL);
        assertThat(sentDownstream()).isEmpty();
        advertise(left, rp, 2, "239.0.0.0/8");
        advance(0);
        assertThat(sentDownstream()).hasSize(1);
    }

    @Test
    void aNewHashMaskLengthAppliesToTheRangesOfEarlierMessages() {
        hear(bootstrap(range("239.0.0.0/8", rp, otherRp)));
        hear(Bootstrap.of(bsr, 64, 0, 99, List.of(range("238.0.0.0/8", rp))));
        assertThat(IntStream.range(0, 32)
                        .mapToObj(index -> discovery.rp(address("239.1." + index + ".1")))
                        .distinct())
                .hasSize(1);
        assertThat(discovery.views()).hasSize(3);
    }

    @ParameterizedTest
    @ValueSource(strings = {"passive", "bsrBorder", "allowedNeighbors", "boundaries", "clear"})
    void aZoneAndItsRpsGoWhenThePolicyWouldRefuseThemOrTheOperatorClearsThem(String change) {
        hear(fragment(
                zoneRange(rp),
                Bootstrap.Range.of(EncodedGroup.of(prefix("239.2.0.0/16")), 2, List.of(Bootstrap.Rp.of(rp, 9, 1)))));
        configure(right, on -> on.passive(true));
        assertThat(discovery.rp(group)).isEqualTo(rp);
        assertThat(used(LimitView.Kind.SCOPE_ZONES)).isOne();

        switch (change) {
            case "passive" -> configure(left, on -> on.passive(true));
            case "bsrBorder" -> configure(left, on -> on.bsrBorder(true));
            case "allowedNeighbors" -> configure(left, on -> on.allowedNeighbors(List.of(Prefix.host(rp))));
            case "boundaries" -> configure(left, on -> on.boundaries(List.of(zone())));
            default -> discovery.clear();
        }
        assertThat(discovery.rp(group)).isNull();
        assertThat(discovery.bsrs()).isEmpty();
        assertThat(context.gate().view())
                .allMatch(limit -> limit.kind() == LimitView.Kind.NEIGHBORS || limit.used() == 0);
    }

    @Test
    void aCandidateBsrStandsAgainWhenItsBetterIsCleared() {
        hear(bootstrap(range("239.0.0.0/8", rp)));
        becomeBsr();
        discovery.clear();
        assertState("Pending-BSR", null);
    }

    @Test
    void theBsrWithdrawsCandidatesThatThePolicyWouldNowRefuse() {
        becomeBsr();
        advertise(left, rp, 1, "239.0.0.0/8");
        advance(BS_MIN_INTERVAL);
        configure(left, on -> on.passive(true));
        advance(BS_MIN_INTERVAL);
        assertThat(discovery.rps()).isEmpty();
    }

    @Test
    void whatWasLearnedOutlastsItsLinkAndStillFollowsItsPolicy() {
        hear(bootstrap(range("239.0.0.0/8", rp)));
        context.interfaces().remove(left);
        configure(router -> router);
        assertThat(discovery.rp(group)).isEqualTo(rp);
        configure(router -> router.interfaces(
                List.of(right.config(), left.config().toBuilder().passive(true).build())));
        assertThat(discovery.rp(group)).isNull();
    }

    @Test
    void onlyAnAllowedBsrIsHeardOrForwardedAndOneThatIsBarredLaterIsForgotten() {
        hear(bootstrap(otherRp, 255, range("239.0.0.0/8", otherRp)));
        configureRp(rps -> rps.allowedBsrs(List.of(Prefix.host(bsr))));
        forgetSent();
        hear(bootstrap(otherRp, 255, range("239.0.0.0/8", otherRp)));
        assertThat(discovery.rps()).isEmpty();
        hear(bootstrap(range("239.0.0.0/8", rp)));

        assertThat(discovery.rp(group)).isEqualTo(rp);
        assertThat(sentDownstream()).extracting(Bootstrap::bsr).containsExactly(bsr);
        assertThat(drops()).containsExactly("bsr-not-allowed");
    }

    @Test
    void theBsrListsOnlyAllowedCandidates() {
        becomeBsr();
        advertise(left, otherRp, 1, "238.0.0.0/8");
        configureRp(rps -> rps.allowedCandidateRps(List.of(Prefix.host(rp))));
        advertise(left, otherRp, 1, "239.0.0.0/8");
        advertise(left, rp, 1, "239.0.0.0/8");
        advance(BS_MIN_INTERVAL);
        assertThat(discovery.rps()).containsExactly(rp);
        assertThat(drops()).containsExactly("candidate-rp-not-allowed");
    }

    private List<Bootstrap.Range> primedWith() {
        forgetSent();
        hello(right, "10.0.2.3", 0, 1);
        return sentDownstream().stream()
                .flatMap(each -> each.ranges().isEmpty() ? Stream.of(range("224.0.0.0/4")) : each.ranges().stream())
                .toList();
    }

    @Test
    void underOneTagAWholeRangeReplacesOnlyTheFragmentsThatListedItsRps() {
        hear(fragment());
        hear(fragment(range("239.0.0.0/8", rp)));
        hear(fragment(range("238.0.0.0/8", rp), range("237.0.0.0/8")));
        hear(fragment(range("239.0.0.0/8", otherRp)));
        hear(fragment(range("237.0.0.0/8", rp)));
        hear(fragment(range("238.0.0.0/8")));
        assertThat(primedWith())
                .containsExactly(
                        range("238.0.0.0/8", rp),
                        range("237.0.0.0/8"),
                        range("239.0.0.0/8", otherRp),
                        range("237.0.0.0/8", rp),
                        range("238.0.0.0/8"));
    }

    @Test
    void aNewTagReplacesEveryFragment() {
        hear(bootstrap(range("239.0.0.0/8", rp)));
        hear(bootstrap(range("238.0.0.0/8", rp)));
        assertThat(primedWith()).containsExactly(range("238.0.0.0/8", rp));
    }

    @Test
    void onlyTheFragmentsAndPiecesOfABarredInterfaceGo() {
        hear(
                right,
                DOWNSTREAM,
                family.allPimRouters(),
                fragment(incomplete(1, rp)).withNoForward(true));
        hear(fragment(incomplete(2, rp), incomplete(3, rp)));
        configure(right, on -> on.bsrBorder(true));
        assertThat(context.gate().view())
                .filteredOn(each -> each.kind() == LimitView.Kind.BOOTSTRAP_ENTRIES)
                .extracting(LimitView::interfaceName, LimitView::used)
                .containsExactly(tuple(null, 4), tuple("left", 4), tuple("right", 0));
    }

    @Test
    void aRangeThatIsNotOfGroupsAndAnRpThatCannotBeReachedAreCounted() {
        hear(bootstrap(range("10.0.0.0/8", rp), range("239.0.0.0/8", group)));
        assertThat(context.counters().view(family))
                .filteredOn(each -> each.name().equals("bad-rp-mapping"))
                .extracting(CounterView::count)
                .containsExactly(2L);
    }

    @Test
    void theRpsOfASilentBsrComeBackForOneHoldtimeAndItsZoneLastsWhileItSpeaks() {
        Bootstrap.Range brief =
                Bootstrap.Range.of(EncodedGroup.of(zone(), false, true), List.of(Bootstrap.Rp.of(rp, 100, 1)));
        hear(bootstrap(brief));
        advance(BS_TIMEOUT);
        assertThat(discovery.rp(group)).isEqualTo(rp);
        for (int round = 0; round < 30; round++) {
            hear(bootstrap(brief));
            advance(BS_PERIOD);
            assertThat(discovery.rp(group)).isEqualTo(rp);
        }
    }

    @Test
    void turningTheProtocolOffGivesBackEveryCharge() {
        hear(fragment(zoneRange(rp)));
        configureRp(rps -> rps.bsr(false));
        assertThat(context.gate().view())
                .allMatch(limit -> limit.kind() == LimitView.Kind.NEIGHBORS || limit.used() == 0);
    }
}
