package org.pimfabric.router.rp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.router.config.CandidateBsr;
import org.pimfabric.router.config.CandidateRp;
import org.pimfabric.router.view.BsrView;
import org.pimfabric.router.view.LimitView;

/** RFC 5059 3.1.1, 3.3 and 5. Our priority is 64. */
class CandidateBsrTest extends RpBench {
    private Address me;

    @BeforeEach
    void standForElection() {
        me = address("10.0.1.10");
        configureRp(rps -> rps.candidateBsrs(List.of(CandidateBsr.of(me, 64))));
    }

    @Test
    void inPendingOnReceivePreferredBsmItBecomesCandidate() {
        hear(bootstrap(bsr, 65, range("224.0.0.0/4", rp)));
        assertState("Candidate-BSR", bsr);
        assertThat(sentDownstream()).hasSize(1);
        assertThat(discovery.rp(group)).isEqualTo(rp);
    }

    @Test
    void inPendingOnBootstrapTimerExpiresItIsElectedAndOriginates() {
        advance(5 * SECOND - 1);
        assertState("Pending-BSR", null);
        advance(1);
        assertState("Elected-BSR", me);
        assertThat(sentDownstream())
                .extracting(Bootstrap::bsr, Bootstrap::priority, Bootstrap::hashMaskLength)
                .containsExactly(tuple(me, 64, family.bits() - 2));
    }

    @Test
    void inPendingOnReceiveNonPreferredBsmItOnlyForwards() {
        hear(bootstrap(bsr, 63, range("224.0.0.0/4", rp)));
        assertState("Pending-BSR", null);
        assertThat(sentDownstream()).hasSize(1);
        assertThat(discovery.rps()).isEmpty();
    }

    @Test
    void inCandidateOnReceivePreferredBsmItStaysCandidate() {
        hear(bootstrap(bsr, 100));
        advance(BS_TIMEOUT - 1);
        hear(bootstrap(bsr, 65, range("224.0.0.0/4", rp)));
        advance(BS_TIMEOUT - 1);
        assertState("Candidate-BSR", bsr);
        assertThat(sentDownstream()).hasSize(2);
        assertThat(discovery.rp(group)).isEqualTo(rp);
    }

    @Test
    void inCandidateOnBootstrapTimerExpiresItWaitsLongerTheWorseItIs() {
        hear(bootstrap(bsr, 67));
        advance(BS_TIMEOUT);
        assertState("Pending-BSR", null);
        // 5 + 2 log2(1 + 3) + 2 - (our address as a fraction of half the address space)
        assertThat(discovery.bsrs().get(0).expires()).isEqualTo(family == Family.IPV4 ? 10_922 : 10_750);
    }

    @Test
    void inCandidateOnReceiveNonPreferredBsmFromElectedBsrItForwardsAndTakesOver() {
        hear(bootstrap(bsr, 100));
        hear(bootstrap(bsr, 0));
        assertState("Pending-BSR", null);
        assertThat(sentDownstream()).hasSize(2);
        advance(7 * SECOND);
        assertState("Elected-BSR", me);
    }

    @Test
    void inCandidateOnReceiveNonPreferredBsmFromAnotherItIgnoresIt() {
        hear(bootstrap(bsr, 100));
        hear(bootstrap(otherRp, 99));
        assertState("Candidate-BSR", bsr);
        assertThat(sentDownstream()).hasSize(1);
    }

    @Test
    void inElectedOnReceivePreferredBsmItStepsDown() {
        win();
        hear(bootstrap(bsr, 64, range("224.0.0.0/4", rp)));
        advance(BS_TIMEOUT - 1);
        assertState("Candidate-BSR", bsr);
        assertThat(sentDownstream()).extracting(Bootstrap::bsr).containsExactly(bsr);
        assertThat(discovery.rp(group)).isEqualTo(rp);
    }

    @Test
    void inElectedOnBootstrapTimerExpiresItOriginatesWithANewTag() {
        win();
        advance(3 * BS_PERIOD);
        assertThat(sentDownstream())
                .extracting(Bootstrap::fragmentTag)
                .hasSize(3)
                .doesNotHaveDuplicates();
    }

    @Test
    void inElectedOnReceiveNonPreferredBsmItOriginatesButNotMoreOftenThanTheMinimumInterval() {
        win();
        hear(bootstrap(bsr, 1));
        advance(0);
        hear(bootstrap(bsr, 1));
        advance(BS_MIN_INTERVAL - 1);
        assertThat(sentDownstream()).extracting(Bootstrap::bsr).containsExactly(me);
        advance(1);
        assertThat(sentDownstream()).extracting(Bootstrap::bsr).containsExactly(me, me);
    }

    @Test
    void announcesANewCandidateRpAtOnceWithAHoldtimeThatOutlastsItsMessages() {
        win();
        advertise(rp, 30, "239.0.0.0/8");
        assertThat(lastRanges()).containsExactly(range("239.0.0.0/8", rp));
        assertThat(discovery.rp(group)).isEqualTo(rp);
    }

    @Test
    void aRepeatedAdvertisementTriggersNothing() {
        win();
        advertise(rp, 150, "239.0.0.0/8");
        advertise(rp, 150, "239.0.0.0/8");
        assertThat(sentDownstream()).hasSize(1);
    }

    @Test
    void anAdvertisementWithoutRangesIsForAllGroups() {
        win();
        advertise(rp, 150);
        assertThat(lastRanges()).containsExactly(range("224.0.0.0/4", rp));
    }

    @Test
    void withdrawsAnRpAndKeepsSayingThatItsRangeIsEmpty() {
        win();
        advertise(rp, 150, "239.0.0.0/8");
        advertise(rp, 0, "239.0.0.0/8");
        assertThat(lastRanges().get(0).rps()).containsExactly(Bootstrap.Rp.of(rp, 0, 192));
        assertThat(discovery.rps()).isEmpty();
        advance(2 * BS_PERIOD);
        assertThat(lastRanges()).containsExactly(range("239.0.0.0/8"));
        advance(BS_PERIOD);
        assertThat(lastRanges()).isEmpty();
    }

    @Test
    void aSilentCandidateRpExpires() {
        win();
        advertise(rp, 100, "239.0.0.0/8");
        advance(90 * SECOND);
        assertThat(discovery.rps()).isEmpty();
    }

    @Test
    void refusesAdvertisementsUntilElected() {
        advertise(rp, 150, "239.0.0.0/8");
        assertThat(drops()).containsExactly("not-the-bsr");
        assertThat(discovery.rps()).isEmpty();
    }

    @Test
    void putsEachRangeInTheMessageOfItsNarrowestScope() {
        configureRp(rps -> rps.candidateBsrs(List.of(CandidateBsr.of(me, 64), CandidateBsr.of(me, 64, 0, zone()))));
        win();
        advertise(rp, 150, "239.1.0.0/16", "224.0.0.0/4");
        assertThat(sentDownstream())
                .extracting(Bootstrap::ranges)
                .containsExactlyInAnyOrder(
                        List.of(range("224.0.0.0/4", rp)), List.of(zoneRange(), range("239.1.0.0/16", rp)));
    }

    @Test
    void ourOwnRpIsInTheFirstMessageOfANewDomain() {
        configureRp(rps -> rps.candidateRps(List.of(CandidateRp.of(me, List.of(prefix("239.0.0.0/8"))))));
        advance(5 * SECOND);
        assertThat(lastRanges()).containsExactly(range("239.0.0.0/8", me));
        advance(20 * BS_PERIOD);
        assertThat(changes).isEqualTo(1);
        assertThat(sent(CandidateRpAdvertisement.class)).isEmpty();
    }

    @Test
    void takingOverFromADeadBsrDoesNotMoveAnyGroup() {
        configureRp(rps -> rps.candidateRps(List.of(CandidateRp.of(me, List.of(prefix("239.0.0.0/8"))))));
        hear(bootstrap(bsr, 255, range("239.0.0.0/8", me, rp)));
        advance(BS_TIMEOUT + 23 * SECOND);
        assertState("Elected-BSR", me);
        advertise(rp, 150, "239.0.0.0/8");
        assertThat(lastRanges()).containsExactly(range("239.0.0.0/8", me, rp));
        assertThat(changes).isEqualTo(1);
    }

    @Test
    void resignsWithTheLowestPriority() {
        win();
        advertise(rp, 150, "239.0.0.0/8");
        forgetSent();
        configureRp(rps -> rps.candidateBsrs(List.of()));
        advance(BS_PERIOD);
        assertThat(sentDownstream())
                .extracting(Bootstrap::priority, Bootstrap::ranges)
                .containsExactly(tuple(0, List.of(range("239.0.0.0/8", rp))));
        assertState("Accept Any", null);
    }

    @Test
    void aNewCandidateDoesNotChallengeABetterBsrThatItKnows() {
        configureRp(rps -> rps.candidateBsrs(List.of()));
        hear(bootstrap(bsr, 100));
        configureRp(rps -> rps.candidateBsrs(List.of(CandidateBsr.of(me, 64))));
        advance(BS_PERIOD);
        assertState("Candidate-BSR", bsr);
    }

    @Test
    void theElectedBsrAnnouncesItsNewPriorityAtOnceAndStaysElected() {
        win();
        configureRp(rps -> rps.candidateBsrs(List.of(CandidateBsr.of(me, 99))));
        advance(0);
        assertThat(sentDownstream()).extracting(Bootstrap::priority).containsExactly(99);
        assertThat(discovery.bsrs())
                .extracting(BsrView::state, BsrView::priority)
                .containsExactly(tuple("Elected-BSR", 99));
    }

    @Test
    void aShorterIntervalAppliesToTheNextMessage() {
        win();
        configureRp(rps -> rps.bootstrapPeriod(5 * SECOND));
        advance(5 * SECOND);
        assertThat(sentDownstream()).hasSize(1);
    }

    @Test
    void aCandidateThatStandsDownKeepsTheBsrThatItKnows() {
        hear(bootstrap(bsr, 100));
        configureRp(rps -> rps.candidateBsrs(List.of()));
        assertState("Accept Preferred", bsr);
    }

    @Test
    void aDeposedBsrDropsItsCandidatesAndSaysWhy() {
        win();
        advertise(rp, HOLDTIME_SECONDS, "239.0.0.0/8");
        hear(bootstrap(bsr, 100, range("239.0.0.0/8")));
        assertThat(context.gate().used(LimitView.Kind.RP_MAPPINGS)).isZero();
        assertThat(journal())
                .contains("the BSR of the " + family + " domain is " + bsr + ": a Bootstrap message from BSR " + bsr);
    }

    @Test
    void aCandidateThatLosesItsBsrRefreshesTheRpSetAndKeepsNoMessage() {
        hear(bootstrap(bsr, 100, Bootstrap.Range.of(EncodedGroup.of(zone()), List.of(Bootstrap.Rp.of(rp, 100, 1)))));
        advance(BS_TIMEOUT);
        assertThat(discovery.rp(group)).isEqualTo(rp);
        assertThat(context.gate().used(LimitView.Kind.BOOTSTRAP_ENTRIES)).isZero();
    }

    @Test
    void turningTheProtocolOffLeavesNoTimerAndNoCharge() {
        win();
        advertise(rp, HOLDTIME_SECONDS, "239.0.0.0/8");
        configureRp(rps -> rps.bsr(false));
        assertThat(context.gate().used(LimitView.Kind.RP_MAPPINGS)).isZero();
        forgetSent();
        advance(2 * BS_PERIOD);
        assertThat(sentDownstream()).isEmpty();
    }

    private void win() {
        advance(5 * SECOND + BS_MIN_INTERVAL);
        forgetSent();
    }

    private void advertise(Address candidate, int holdtimeSeconds, String... ranges) {
        CandidateRpAdvertisement message = CandidateRpAdvertisement.of(
                candidate,
                192,
                holdtimeSeconds,
                Arrays.stream(ranges).map(each -> EncodedGroup.of(prefix(each))).toList());
        discovery.receive(left, PimCodec.encode(message, candidate, me), message);
        advance(BS_MIN_INTERVAL);
    }

    private List<Bootstrap.Range> lastRanges() {
        return sentDownstream().get(sentDownstream().size() - 1).ranges();
    }
}
