package org.pimfabric.router.membership;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.router.config.Limits;
import org.pimfabric.router.config.MembershipConfig;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Host;
import org.pimfabric.router.rig.Scenario;
import org.pimfabric.router.view.LimitView;

/** RFC 6636 3: hosts are tracked, so the last one's leave needs no query. */
class ImmediateLeaveTest extends Scenario {
    private Host second;

    @BeforeEach
    void turnItOn() {
        second = hosts.host("10.0.4.102");
        hosts.configure(config -> config.membership(
                MembershipConfig.builder().immediateLeave(true).build()));
    }

    private boolean flows(Address to) {
        return (to.equals(group) ? rpNeighbor : upstream).sendsData(source, to).contains(hosts);
    }

    @Test
    void onlyTheLastHostEndsAChannel() {
        receiver.joins(source, ssmGroup);
        second.joins(source, ssmGroup);
        assertThat(rig.view().membershipsOf(ssmGroup).get(0).hosts())
                .containsExactly(receiver.linkAddress(), second.linkAddress());
        receiver.leaves(source, ssmGroup);
        assertThat(rig.view().membershipsOf(ssmGroup).get(0).hosts()).containsExactly(second.linkAddress());
        assertThat(upstream.received()).containsExactly(Entry.join(source, ssmGroup));
        second.leaves(source, ssmGroup);
        assertThat(flows(ssmGroup)).isFalse();
        assertThat(rig.view().limits())
                .filteredOn(limit -> limit.kind() == LimitView.Kind.TRACKED_HOSTS)
                .isNotEmpty()
                .allMatch(limit -> limit.used() == 0);
    }

    @Test
    void onlyTheLastHostEndsAGroup() {
        receiver.joins(group);
        second.joins(group);
        receiver.leaves(group);
        assertThat(rpNeighbor.received()).containsExactly(Entry.joinShared(rp, group));
        second.leaves(group);
        assertThat(flows(group)).isFalse();
    }

    @Test
    void aHostThatNamedItsSourceKeepsItWhenTheGroupEnds() {
        receiver.joins(group);
        second.joins(source, group);
        receiver.leaves(group);
        assertThat(rpNeighbor.received()).endsWith(Entry.pruneShared(rp, group));
        assertThat(upstream.received()).containsExactly(Entry.join(source, group));
    }

    @Test
    void withoutTheSettingALeaveWaitsForItsQueries() {
        hosts.configure(config -> config.membership(MembershipConfig.builder().build()));
        receiver.joins(source, ssmGroup);
        assertThat(rig.view().membershipsOf(ssmGroup).get(0).hosts()).containsExactly(receiver.linkAddress());
        receiver.leaves(source, ssmGroup);
        assertThat(flows(ssmGroup)).isTrue();
    }

    @Test
    void anOlderHostMayHaveSilencedAnother() {
        receiver.sends(OlderReport.of(Version.V2, group));
        receiver.sends(Leave.of(group));
        assertThat(flows(group)).isTrue();
        clock.advance(LEAVE_LATENCY);
        assertThat(flows(group)).isFalse();
    }

    @Test
    void aHostThatThereWasNoRoomToTrackIsStillAsked() {
        rig.configure(config ->
                config.limits(Limits.builder().membershipsPerInterface(1).build()));
        receiver.joins(source, ssmGroup);
        second.joins(source, ssmGroup);
        receiver.leaves(source, ssmGroup);
        clock.advance(LEAVE_LATENCY);
        assertThat(upstream.received()).containsExactly(Entry.join(source, ssmGroup));
    }

    @Test
    void aStrangersLeaveEndsNothing() {
        receiver.joins(source, ssmGroup);
        second.leaves(source, ssmGroup);
        assertThat(upstream.received()).containsExactly(Entry.join(source, ssmGroup));
    }
}
