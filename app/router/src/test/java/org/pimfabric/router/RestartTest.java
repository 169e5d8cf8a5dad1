package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.prune;
import static org.pimfabric.router.rig.Entry.pruneRpt;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Scenario;

/** A router that finds an earlier run's entries in the switches. */
class RestartTest extends Scenario {
    private static final long GRACE = 90_000;

    private void inherit(ForwardingEntry.Tree tree, Address inheritedGroup, Lan iif) {
        ForwardingEntry entry = ForwardingEntry.of(
                tree, iif.name(), List.of(downlink.name(), hosts.name()), List.of(), false, List.of());
        rig.act(router -> router.adopt(Map.of(SourceGroup.of(source, inheritedGroup), entry)));
    }

    @Test
    void keepsEveryWayOutUntilTheGraceEndsAndThenThoseThatWereClaimed() {
        inherit(ForwardingEntry.Tree.SOURCE, ssmGroup, sourceSide);
        receiver.joins(source, ssmGroup);
        assertThat(upstream.received()).containsExactly(join(source, ssmGroup));
        clock.advance(GRACE - 1);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(downlink, hosts);
        clock.advance(1);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void removesWhatNobodyClaims() {
        inherit(ForwardingEntry.Tree.SOURCE, ssmGroup, sourceSide);
        clock.advance(GRACE);
        assertThat(rig.entryCount()).isZero();
        assertThat(rig.view().routeCount()).isZero();
    }

    @Test
    void aReceiverThatHasSpokenUpCanLeaveAtOnce() {
        inherit(ForwardingEntry.Tree.SOURCE, ssmGroup, sourceSide);
        downstream.sends(join(source, ssmGroup));
        downstream.sends(prune(source, ssmGroup));
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void rejoinsTheSharedTreeWithoutTheSourcesThatComeByTheirOwn() {
        inherit(ForwardingEntry.Tree.SOURCE, group, sourceSide);
        receiver.joins(group);
        assertThat(rpNeighbor.received()).containsExactly(joinShared(rp, group), pruneRpt(source, group));
        assertThat(upstream.received()).containsExactly(join(source, group));
        upstream.streams(source, group);
        clock.advance(600 * SECOND);
        assertThat(hosts.data()).hasSize(601);
    }

    @Test
    void learnsFromCountersThatAStreamOnTheSharedTreeLives() {
        inherit(ForwardingEntry.Tree.SHARED, group, rpSide);
        downstream.sends(joinShared(rp, group));
        rpNeighbor.streams(source, group);
        clock.every(5 * SECOND, rig::reportCounters);
        clock.advance(GRACE);
        assertThat(rig.entry(source, group).routed()).containsExactly(downlink.name());
    }

    @Test
    void prunesNoDenseStreamBeforeItsReceiversHaveHadTimeToSpeak() {
        rig.configure(config -> config.denseGroups(List.of(Prefix.host(group))));
        rpNeighbor.saysGoodbye();
        downstream.saysGoodbye();
        inherit(ForwardingEntry.Tree.DENSE, group, sourceSide);
        upstream.streams(source, group);
        clock.every(5 * SECOND, rig::reportCounters);
        clock.advance(GRACE - 1);
        assertThat(upstream.received()).isEmpty();
        clock.advance(1);
        assertThat(upstream.received()).containsExactly(Entry.pruneDense(source, group));
    }

    @ParameterizedTest
    @EnumSource(names = {"DENSE", "SHARED"})
    void keepsAStreamWhoseReceiversAllSpeakUpBeforeItsDataIsSeen(ForwardingEntry.Tree tree) {
        boolean dense = tree == ForwardingEntry.Tree.DENSE;
        rig.configure(config -> config.denseGroups(dense ? List.of(Prefix.host(group)) : List.of()));
        String iif = (dense ? sourceSide : rpSide).name();
        ForwardingEntry entry = ForwardingEntry.of(tree, iif, List.of(hosts.name()), List.of(), false, List.of());
        rig.act(router -> router.adopt(Map.of(SourceGroup.of(source, group), entry)));

        receiver.joins(group);
        clock.advance(GRACE - 1);
        assertThat(rig.entryCount()).isOne();
        assertThat(rig.entry(source, group).routed()).contains(hosts.name());

        clock.advance(1);
        assertThat(rig.entryCount()).isZero();
    }

    @Test
    void followsARouteThatChangedMeanwhile() {
        inherit(ForwardingEntry.Tree.SOURCE, ssmGroup, rpSide);
        receiver.joins(source, ssmGroup);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }
}
