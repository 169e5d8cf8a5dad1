package org.pimfabric.router.rp;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.tuple;

import java.util.Arrays;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.router.config.CandidateRp;
import org.pimfabric.router.rig.Sent;

/** RFC 5059 3.2. */
class CandidateRpTest extends RpBench {
    private static final long THREE_BACKOFFS = 9_000;

    private Address me;

    @BeforeEach
    void offerToBeRp() {
        me = address("10.0.1.10");
        offer("239.1.0.0/16");
    }

    @Test
    void tellsANewBsrThreeTimesAndThenOnceAPeriod() {
        advance(BS_PERIOD);
        assertThat(advertisements()).isEmpty();
        hear(bootstrap());
        advance(THREE_BACKOFFS);
        assertThat(advertisements()).hasSize(3);
        hear(bootstrap());
        advance(BS_PERIOD);
        assertThat(advertisements()).hasSize(4).containsOnly(advertisement(150, "239.1.0.0/16"));
        assertThat(sent(CandidateRpAdvertisement.class))
                .allMatch(each -> each.packet().destination().equals(bsr)
                        && each.packet().source().equals(me));
    }

    @ParameterizedTest
    @CsvSource({"10, 150", "100, 250"})
    void theHoldtimeSpansTheBsrsMessagesWhenOursAreMoreFrequent(long periodSeconds, int holdtimeSeconds) {
        configureRp(rps -> rps.candidateRps(
                List.of(CandidateRp.of(me, List.of(prefix("239.1.0.0/16")), 192, periodSeconds * SECOND))));
        hear(bootstrap());
        advance(THREE_BACKOFFS);
        assertThat(advertisements()).containsOnly(advertisement(holdtimeSeconds, "239.1.0.0/16"));
    }

    @Test
    void stopsWhenTheBsrIsGone() {
        hear(bootstrap());
        advance(BS_TIMEOUT);
        forgetSent();
        advance(5 * BS_PERIOD);
        assertThat(advertisements()).isEmpty();
    }

    @Test
    void withdrawsOnlyTheRangesThatItGivesUp() {
        offer("239.1.0.0/16", "239.2.0.0/16");
        hear(bootstrap());
        advance(THREE_BACKOFFS);
        forgetSent();
        offer("239.2.0.0/16");
        advance(THREE_BACKOFFS);
        assertThat(advertisements()).containsOnly(advertisement(0, "239.1.0.0/16"), advertisement(150, "239.2.0.0/16"));
    }

    @Test
    void withdrawsWhenShutDown() {
        hear(bootstrap());
        discovery.shutDown();
        advance(BS_PERIOD);
        assertThat(advertisements()).containsExactly(advertisement(0, "239.1.0.0/16"));
    }

    @Test
    void aRangeGoesToTheBsrOfItsSmallestScopeWithTheZBitFromABorderRouter() {
        configure(right, on -> on.boundaries(List.of(zone())));
        hear(bootstrap(otherRp, 64, zoneRange()));
        hear(bootstrap());
        advance(THREE_BACKOFFS);
        assertThat(sent(CandidateRpAdvertisement.class))
                .extracting(
                        each -> each.packet().destination(),
                        each -> each.message().groups())
                .containsOnly(tuple(otherRp, List.of(EncodedGroup.of(prefix("239.1.0.0/16"), false, true))));
    }

    @Test
    void aWideRangeIsOfferedToEachZoneWithinIt() {
        offer("224.0.0.0/4");
        hear(bootstrap(zoneRange()));
        advance(THREE_BACKOFFS);
        // An IPv6 zone is one scope under each of the sixteen combinations of flags.
        assertThat(advertisements().get(0).groups())
                .hasSize(family == Family.IPV4 ? 1 : 16)
                .contains(EncodedGroup.of(zone()));
    }

    @Test
    void anAddressThatIsNotOursIsNotOfferedAndTheOperatorSeesWhy() {
        configureRp(rps -> rps.candidateRps(List.of(CandidateRp.of(rp, List.of(zone())))));
        hear(bootstrap());
        advance(BS_PERIOD);
        assertThat(advertisements()).isEmpty();
        assertThat(journal()).contains(rp + " is not a candidate RP: no interface has that address");
    }

    @Test
    void aLongListOfRangesIsSplitToFitTheSmallestMtu() {
        offer(IntStream.range(0, 200)
                .mapToObj(index -> "239.1." + index + ".0/24")
                .toArray(String[]::new));
        hear(bootstrap());
        advance(3 * SECOND);
        assertThat(sent(CandidateRpAdvertisement.class).get(0).packet().length())
                .isBetween(1280 - EncodedGroup.size(family), 1280);
    }

    @Test
    void aRangeThatMovesToANewZoneIsWithdrawnFromTheDomainsBsr() {
        hear(bootstrap());
        hear(bootstrap(otherRp, 64, zoneRange()));
        assertThat(advertisements()).containsExactly(advertisement(0, "239.1.0.0/16"));
    }

    private void offer(String... ranges) {
        configureRp(rps -> rps.candidateRps(List.of(
                CandidateRp.of(me, Arrays.stream(ranges).map(this::prefix).toList()))));
    }

    private CandidateRpAdvertisement advertisement(int holdtimeSeconds, String range) {
        return CandidateRpAdvertisement.of(me, 192, holdtimeSeconds, List.of(EncodedGroup.of(prefix(range))));
    }

    private List<CandidateRpAdvertisement> advertisements() {
        return sent(CandidateRpAdvertisement.class).stream().map(Sent::message).toList();
    }
}
