package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.prune;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Lan;
import org.pimfabric.router.rig.Scenario;

/** Time in which the router cannot listen, on one interface or at all. */
class LostContactTest extends Scenario {
    private static final long OUTAGE = 1_000 * SECOND;

    private void loseContact(Lan lan) {
        rig.act(router -> router.contactLost(lan.name()));
    }

    private void regainContact(Lan lan, boolean packetsWereLost) {
        rig.act(router -> router.contactRegained(lan.name(), packetsWereLost));
    }

    private void silentHostJoins() {
        receiver.sends(Report.of(GroupRecord.of(RecordType.ALLOW, ssmGroup, List.of(source))));
    }

    @Test
    void aNeighborAndItsJoinKeepWhatWasLeftOfTheirHoldtimes() {
        downstream.hello(hello -> hello.holdtimeSeconds(105));
        downstream.sends(join(source, ssmGroup));
        clock.advance(100 * SECOND);
        loseContact(downlink);
        clock.advance(OUTAGE);
        regainContact(downlink, true);

        clock.advance(5 * SECOND - 1);
        assertThat(rig.view().neighbors()).hasSize(3);
        clock.advance(1);
        assertThat(rig.view().neighbors()).hasSize(2);
        clock.advance(HOLDTIME - 105 * SECOND - 1);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(downlink);
        clock.advance(1);
        assertThat(upstream.sendsData(source, ssmGroup)).isEmpty();
    }

    @Test
    void joinsGoOnUpstreamForAMemberThatCannotBeHeard() {
        silentHostJoins();
        loseContact(hosts);
        clock.advance(OUTAGE);
        assertThat(upstream.received()).containsOnly(join(source, ssmGroup)).hasSize(17);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void otherInterfacesHoldtimesRunAsEver() {
        downstream.sends(join(source, ssmGroup));
        loseContact(hosts);
        clock.advance(HOLDTIME);
        assertThat(upstream.received()).endsWith(prune(source, ssmGroup));
    }

    @Test
    void aLeaveThatWasMissedTakesEffectSoonAfterTheReturnAndOtherMembersStay() {
        silentHostJoins();
        sender.joins(group);
        loseContact(hosts);
        clock.advance(10 * SECOND);
        rig.clearLogs();
        regainContact(hosts, true);
        clock.advance(15 * SECOND);

        assertThat(hosts.messages(Query.class)).map(Query::maxResponseMillis).startsWith(500L);
        assertThat(upstream.sendsData(source, ssmGroup)).isEmpty();
        assertThat(rpNeighbor.sendsData(source, group)).containsExactly(hosts);
    }

    @Test
    void packetsThatWereOnlyLatePutNoMemberInDoubt() {
        silentHostJoins();
        loseContact(hosts);
        regainContact(hosts, false);
        clock.advance(60 * SECOND);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void theUpstreamNeighborGetsAHelloAndTheJoinsAgainAtTheReturn() {
        receiver.joins(source, ssmGroup);
        loseContact(sourceSide);
        clock.advance(10 * SECOND);
        rig.clearLogs();
        regainContact(sourceSide, true);
        assertThat(upstream.heard(Hello.class)).hasSize(1);
        clock.advance(2_500);
        assertThat(upstream.received()).containsExactly(join(source, ssmGroup));
    }

    @Test
    void aPruneOffTheSharedTreeWaitsForAnOverrideThatIsLate() {
        rival.hello();
        downstream.sendsHolding(0xffff, joinShared(rp, group), Entry.pruneRpt(source, group));
        loseContact(downlink);
        clock.advance(10 * SECOND);
        regainContact(downlink, false);
        assertThat(rpNeighbor.sendsData(source, group)).containsExactly(downlink);
        clock.advance(3 * SECOND);
        assertThat(rpNeighbor.sendsData(source, group)).isEmpty();
    }

    @Test
    void aSourceWhoseCountersCannotBeReadIsNotTakenForSilent() {
        downstream.sendsHolding(0xffff, joinShared(rp, group));
        rpNeighbor.sendsData(source, group);
        ForwardingEntry entry = rig.entry(source, group);
        loseContact(rpSide);
        clock.advance(OUTAGE);
        assertThat(rig.entry(source, group)).isNotNull().isEqualTo(entry);
    }

    @Test
    void aDenseStreamKeepsItsEntryAndItsPrunes() {
        rig.configure(config -> config.denseGroups(List.of(Prefix.host(group))).stateRefresh(false));
        upstream.sendsData(source, group);
        downstream.sends(Entry.pruneDense(source, group));
        loseContact(sourceSide);
        loseContact(downlink);
        clock.advance(OUTAGE);
        assertThat(rig.entry(source, group).routed()).containsExactly(rpSide.name());
    }

    @Test
    void aDensePruneEndsWhenItsSenderExpectsThatDespiteAnOutage() {
        rig.configure(config -> config.denseGroups(List.of(Prefix.host(group))).stateRefresh(false));
        upstream.sendsData(source, group);
        downstream.sends(Entry.pruneDense(source, group));
        loseContact(downlink);
        clock.advance(60 * SECOND);
        regainContact(downlink, true);
        assertThat(upstream.sendsData(source, group)).doesNotContain(downlink);
        clock.advance(HOLDTIME - 60 * SECOND);
        assertThat(upstream.sendsData(source, group)).contains(downlink);
    }

    @Test
    void aDensePruneThatMayHaveBeenMissedIsOverriddenAtTheReturn() {
        rig.configure(config -> config.denseGroups(List.of(Prefix.host(group))));
        upstream.sendsData(source, group);
        loseContact(sourceSide);
        clock.advance(10 * SECOND);
        rig.clearLogs();
        regainContact(sourceSide, true);
        clock.advance(2_500);
        assertThat(upstream.received()).containsExactly(Entry.joinDense(source, group));
    }

    @Test
    void aPauseOfTheRouterCountsAgainstNobody() {
        downstream.hello(hello -> hello.holdtimeSeconds(105));
        downstream.sends(join(source, ssmGroup));
        silentHostJoins();
        clock.pause(OUTAGE);
        clock.advance(100 * SECOND);
        assertThat(rig.view().neighbors()).hasSize(3);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(downlink, hosts);
    }

    @Test
    void anInterfaceThatGoesDownIsNoLongerHeld() {
        int timers = rig.runningTimers();
        receiver.joins(group);
        rpNeighbor.sendsData(source, group);
        loseContact(hosts);
        hosts.goesDown();
        receiver.leaves(group);
        hosts.comesUp();
        clock.advance(OUTAGE);
        assertThat(rig.entryCount()).isZero();
        assertThat(rig.runningTimers()).isEqualTo(timers);
    }
}
