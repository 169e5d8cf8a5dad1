package org.pimfabric.router.core;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.pruneRpt;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.rig.Sent;

/** RFC 7761 4.9.5.2. */
class JoinPrunePackingTest extends Scenario {
    private Address numbered(String firstTwoOctets, int index) {
        return address(firstTwoOctets + "." + (index / 200) + "." + (index % 200 + 1));
    }

    private void sendInBatches(List<Entry> entries) {
        for (int from = 0; from < entries.size(); from += 20) {
            downstream.sends(
                    entries.subList(from, Math.min(entries.size(), from + 20)).toArray(Entry[]::new));
        }
    }

    private List<Sent<JoinPrune>> periodicJoins(Lan lan) {
        rig.clearLogs();
        clock.advance(T_PERIODIC);
        return lan.sent(JoinPrune.class);
    }

    @Test
    void fillsEachMessageToTheMtuAndLosesNoSource() {
        List<Entry> joins = IntStream.range(0, 1_000)
                .mapToObj(index -> join(numbered("10.8", index), ssmGroup))
                .toList();
        sendInBatches(joins);
        List<Sent<JoinPrune>> sent = periodicJoins(sourceSide);
        assertThat(upstream.received()).containsExactlyInAnyOrderElementsOf(joins);
        assertThat(sent.subList(0, sent.size() - 1))
                .allSatisfy(each -> assertThat(each.packet().length()).isBetween(1_480, 1_500));
    }

    @Test
    void putsAtMost255GroupsInAJumboMessage() {
        sourceSide.configure(config -> config.mtu(16_000));
        List<Entry> joins = IntStream.range(0, 600)
                .mapToObj(index -> join(source, numbered("232.1", index)))
                .toList();
        sendInBatches(joins);
        assertThat(periodicJoins(sourceSide))
                .extracting(sent -> sent.message().groups().size())
                .containsExactly(255, 255, 90);
        assertThat(upstream.received()).containsExactlyInAnyOrderElementsOf(joins);
    }

    @Test
    void aSharedJoinTravelsWithItsSmallestPrunes() {
        downstream.sends(joinShared(rp, address("239.0.0.1")), joinShared(rp, group));
        List<Entry> prunes = IntStream.range(0, 400)
                .mapToObj(index -> pruneRpt(numbered("10.8", index), group))
                .toList();
        List<Entry> largestFirst = new ArrayList<>(prunes);
        Collections.reverse(largestFirst);
        sendInBatches(largestFirst);
        Sent<JoinPrune> sent = periodicJoins(rpSide).stream()
                .filter(each -> Entry.in(each.message()).contains(joinShared(rp, group)))
                .findFirst()
                .orElseThrow();
        List<Entry> entries = Entry.in(sent.message());
        assertThat(sent.packet().length()).isBetween(1_480, 1_500);
        assertThat(entries.subList(1, entries.size())).isEqualTo(prunes.subList(0, entries.size() - 1));
        assertThat(rpNeighbor.received()).hasSize(entries.size() + 1);
    }
}
