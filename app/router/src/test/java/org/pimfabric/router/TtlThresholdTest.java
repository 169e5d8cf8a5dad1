package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.rig.Station;

/** A stream's TTL is judged by a sample, and judged again while the stream runs. */
class TtlThresholdTest extends Scenario {
    private List<Lan> send(Station from, Address to, int ttl) {
        return from.sends(
                rig.packet(from == sender ? sender.address() : source, to).withTtl(ttl));
    }

    private void wantBehindAThreshold() {
        hosts.configure(config -> config.ttlThreshold(4));
        receiver.joins(source, ssmGroup);
    }

    @Test
    void oneLowPacketDoesNotHoldTheStreamBack() {
        wantBehindAThreshold();
        assertThat(send(upstream, ssmGroup, 2)).isEmpty();
        send(upstream, ssmGroup, 16);
        assertThat(send(upstream, ssmGroup, 16)).containsExactly(hosts);
        assertThat(rig.entry(source, ssmGroup).copyToRouter()).isFalse();
    }

    @Test
    void aStreamThatWasHeldBackPassesSecondsAfterItsTtlRises() {
        wantBehindAThreshold();
        Runnable stop = clock.every(10, () -> send(upstream, ssmGroup, 2));
        clock.advance(61 * SECOND);
        stop.run();
        assertThat(hosts.data()).isEmpty();
        assertThat(rig.view().counters())
                .filteredOn(counter -> counter.name().equals("data"))
                .singleElement()
                .satisfies(punted -> assertThat(punted.count()).isLessThan(400));

        clock.every(10, () -> send(upstream, ssmGroup, 16));
        clock.advance(4 * SECOND);
        assertThat(send(upstream, ssmGroup, 16)).containsExactly(hosts);
    }

    @Test
    void oneHighPacketDoesNotOpenTheWayForGood() {
        wantBehindAThreshold();
        send(upstream, ssmGroup, 16);
        clock.every(10, () -> send(upstream, ssmGroup, 2));
        clock.advance(11 * SECOND);
        assertThat(send(upstream, ssmGroup, 2)).isEmpty();
    }

    @Test
    void aStreamWithoutAThresholdIsNeverSampled() {
        receiver.joins(source, ssmGroup);
        upstream.streams(source, ssmGroup);
        clock.every(5 * SECOND, rig::reportCounters);
        clock.advance(60 * SECOND);
        assertThat(rig.view().counters()).noneMatch(counter -> counter.name().equals("data"));
    }

    @Test
    void onePacketOfTtlOneDoesNotHoldTheRegistersBack() {
        send(sender, group, 1);
        assertThat(rpSide.messages(Register.class)).isEmpty();
        send(sender, group, 16);
        assertThat(rpSide.messages(Register.class)).hasSize(1);
    }

    @Test
    void aStreamOfTtlOneIsOnlySampledUntilItsTtlRises() {
        IntStream.range(0, 20).forEach(unused -> send(sender, group, 1));
        assertThat(rig.entry(sender.address(), group).copyToRouter()).isFalse();
        clock.advance(4 * SECOND);
        send(sender, group, 16);
        send(sender, group, 16);
        assertThat(rpSide.messages(Register.class)).hasSize(2);
    }
}
