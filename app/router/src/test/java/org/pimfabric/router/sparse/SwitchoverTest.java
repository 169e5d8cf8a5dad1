package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.pruneRpt;

import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.config.SptThreshold;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.rig.Scenario;

/** RFC 7761 4.2.1 and 4.2.2: a last hop's move from the shared tree to the source tree. */
class SwitchoverTest extends Scenario {
    private void threshold(String range, long kilobitsPerSecond) {
        List<SptThreshold> all = new ArrayList<>(rig.config().sptThresholds());
        all.add(SptThreshold.of(rig.addresses.prefix(range), kilobitsPerSecond));
        rig.configure(config -> config.sptThresholds(all));
    }

    @Test
    void joinsOnTheFirstPacketAndPrunesTheSharedTreeOnlyWhenTheSourceTreeDelivers() {
        receiver.joins(group);
        assertThat(rpNeighbor.sendsData(source, group)).containsExactly(hosts);
        assertThat(upstream.received()).containsExactly(join(source, group));
        assertThat(rpNeighbor.received()).containsExactly(joinShared(rp, group));

        upstream.sendsData(source, group);
        assertThat(rpNeighbor.received()).endsWith(pruneRpt(source, group));
        clock.advance(2 * SECOND);
        assertThat(rpNeighbor.sendsData(source, group)).isEmpty();
        assertThat(upstream.sendsData(source, group)).containsExactly(hosts);
        assertThat(rig.entry(source, group).copyToRouter()).isFalse();
    }

    @Test
    void losesAndDoublesNothingWhicheverTreeIsAheadAndByHowMuch() {
        for (int lag = -30; lag <= 30; lag += 3) {
            Address each = address("239.3.3." + (lag + 40));
            receiver.joins(each);
            rig.clearLogs();
            List<IpPacket> packets = IntStream.range(0, 100)
                    .mapToObj(unused -> rig.packet(source, each))
                    .toList();
            for (int tick = 0; tick < 140; tick++) {
                if (tick < packets.size()) {
                    rpNeighbor.sends(packets.get(tick));
                }
                if (tick - lag >= 40 && tick - lag < packets.size()) {
                    upstream.sends(packets.get(tick - lag));
                }
                clock.advance(10);
            }
            assertThat(hosts.data())
                    .as("source tree %d packets behind", lag)
                    .containsExactlyInAnyOrderElementsOf(
                            packets.stream().map(IpPacket::decremented).toList());
        }
    }

    @Test
    void staysOnTheSharedTreeWhereTheLongestMatchSaysNever() {
        threshold("239.0.0.0/8", SptThreshold.FIRST_PACKET);
        threshold("239.1.0.0/16", SptThreshold.NEVER);
        receiver.joins(group);
        rpNeighbor.streams(source, group);
        clock.advance(600 * SECOND);
        assertThat(hosts.data()).hasSize(601);
        assertThat(upstream.received()).isEmpty();
        assertThat(rig.entry(source, group).tree()).isEqualTo(ForwardingEntry.Tree.SHARED);
    }

    @Test
    void movesWhenTheRatePassesTheThreshold() {
        threshold("239.0.0.0/8", 50);
        receiver.joins(group);
        clock.every(5 * SECOND, rig::reportCounters);
        rpNeighbor.streams(source, group);
        clock.advance(30 * SECOND);
        assertThat(upstream.received()).isEmpty();
        clock.every(10, () -> rpNeighbor.sendsData(source, group));
        clock.advance(10 * SECOND);
        assertThat(upstream.received()).containsExactly(join(source, group));
    }

    @Test
    void aTransitRouterDoesNotMove() {
        downstream.sends(joinShared(rp, group));
        rpNeighbor.sendsData(source, group);
        assertThat(upstream.received()).isEmpty();
        assertThat(rig.entry(source, group).copyToRouter()).isFalse();
    }

    @Test
    void oneSourceOnTheSharedTreeDoesNotHideAnother() {
        Address second = address("10.8.0.2");
        receiver.joins(group);
        rpNeighbor.sendsData(source, group);
        assertThat(rpNeighbor.sendsData(second, group)).containsExactly(hosts);
        assertThat(upstream.received()).containsExactly(join(source, group), join(second, group));
    }

    @Test
    void prunesNothingWhereBothTreesComeFromOneNeighbour() {
        rig.route(SOURCES, rpNeighbor);
        receiver.joins(group);
        rpNeighbor.sendsData(source, group);
        rpNeighbor.sendsData(source, group);
        assertThat(rig.view().route(source, group).sptBit()).isTrue();
        assertThat(rpNeighbor.received()).containsExactly(joinShared(rp, group), join(source, group));
        assertThat(hosts.data()).hasSize(2);
    }

    @Test
    void stopsCopyingWhenTheSourceTreeNeverDelivers() {
        receiver.joins(group);
        rpNeighbor.streams(source, group);
        clock.advance(20 * SECOND);
        assertThat(rig.entry(source, group).copyToRouter()).isFalse();
        assertThat(hosts.data()).hasSize(21);
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void losesAndDoublesNothingOfPacketsThatAreAllAlike(boolean sourceTreeFirst) {
        receiver.joins(group);
        IpPacket same = rig.packet(source, group);
        for (int tick = 0; tick < 200; tick++) {
            if (tick >= 20 && sourceTreeFirst) {
                upstream.sends(same);
            }
            clock.advance(1);
            rpNeighbor.sends(same);
            clock.advance(1);
            if (tick >= 20 && !sourceTreeFirst) {
                upstream.sends(same);
            }
            clock.advance(8);
        }
        assertThat(hosts.data()).hasSize(200);
    }

    @Test
    void returnsToTheSharedTreeWhenTheRateStaysBelowTheThreshold() {
        threshold("239.0.0.0/8", 50);
        receiver.joins(group);
        clock.every(5 * SECOND, rig::reportCounters);
        Runnable stopShared = clock.every(10, () -> rpNeighbor.sendsData(source, group));
        clock.advance(15 * SECOND);
        Runnable stopFast = clock.every(10, () -> upstream.sendsData(source, group));
        stopShared.run();
        clock.advance(90 * SECOND);
        stopFast.run();
        Runnable stopSlow = upstream.streams(source, group);
        clock.advance(55 * SECOND);
        assertThat(upstream.received()).doesNotContain(join(source, group).opposite());

        clock.advance(20 * SECOND);
        stopSlow.run();
        assertThat(upstream.received()).endsWith(join(source, group).opposite());
        assertThat(rpNeighbor.received()).contains(pruneRpt(source, group).opposite());
        rig.clearLogs();
        rpNeighbor.streams(source, group);
        clock.advance(30 * SECOND);
        assertThat(hosts.data()).hasSize(31);
        assertThat(upstream.received()).isEmpty();
    }

    @Test
    void aRouterThatAJoinBroughtToTheSourceTreeStaysThere() {
        threshold("239.0.0.0/8", 50);
        receiver.joins(group);
        downstream.sends(join(source, group));
        clock.every(5 * SECOND, rig::reportCounters);
        upstream.streams(source, group);
        downstream.sends(join(source, group).opposite());
        clock.advance(150 * SECOND);
        assertThat(upstream.received()).containsOnly(join(source, group));
    }
}
