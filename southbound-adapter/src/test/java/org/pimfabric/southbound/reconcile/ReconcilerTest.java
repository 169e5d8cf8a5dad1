package org.pimfabric.southbound.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.rules.Switches.Urgency.PROMPT;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onosproject.core.GroupId;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.group.GroupDescription;
import org.onosproject.net.group.GroupDescription.Type;
import org.onosproject.net.meter.Meter.Unit;
import org.onosproject.net.meter.MeterFailReason;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Policer;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.router.forwarding.SourceGroup;

class ReconcilerTest extends ReconcilerScenario {
    @Test
    void emptiesTheClassifiersBeforeThePuntsGoIn() {
        install(punt(1, 100), punt(2, 100));
        loop.runFor(1_000);

        assertThat(onos.log).containsExactly("set classifiers", "add meter", "add flow", "add flow");
        assertThat(onos.classifiers).isEmpty();
        assertThat(onos.flows.values()).allMatch(rule -> rule.treatment().metered() != null);
    }

    @Test
    void sendsManyStreamsInFewBatches() {
        IntStream.range(1, 2501)
                .forEach(port -> reconciler.write(List.of(flow(port, 0)), List.of(), PROMPT, done::incrementAndGet));
        loop.runFor(0);

        assertThat(done).hasValue(2500);
        assertThat(onos.batches).isEqualTo(10);
    }

    @Test
    void aPromptChangeOvertakesABulkOne() {
        onos.answers = false;
        IntStream.range(1, 5_001)
                .forEach(port -> reconciler.write(List.of(flow(port, 0)), List.of(), Switches.Urgency.BULK, () -> {}));
        loop.runFor(0);
        install(flow(9_000, 0), flow(5_000, 1));
        assertThat(onos.unanswered).map(batch -> batch.stages().get(0).size()).containsExactly(250, 250, 250, 2);
    }

    @Test
    void neverHasTwoChangesToOneRuleInFlight() {
        onos.answers = false;

        install(flow(1, 2));
        remove(1);
        assertThat(onos.unanswered).hasSize(1);
        assertThat(reconciler.status(flow(1, 2))).isEqualTo(FlowStatus.PENDING);

        onos.answers = true;
        onos.answer();
        loop.runFor(0);
        assertThat(onos.flows).isEmpty();
        assertThat(done).hasValue(2);
    }

    @Test
    void changesAFlowWithoutAMomentInWhichItOrItsGroupIsMissing() {
        install(flow(1, 2, 3));
        onos.log.clear();

        install(flow(1, 2, 3, 4));
        assertThat(onos.log).containsExactly("add group", "add flow", "remove flow");

        loop.runFor(GroupTable.LINGER_MILLIS);
        assertThat(onos.log).endsWith("remove group");
        assertThat(reconciler.status(flow(1, 2, 3, 4))).isEqualTo(FlowStatus.ACCEPTED);
    }

    @Test
    void staysWithinItsPrioritiesHoweverOftenAFlowChanges() {
        for (int port = 2; port < 50; port++) {
            install(flow(1, port));

            assertThat(onlyRule().priority()).isBetween(1000, 1000 + DesiredFlow.LEVELS - 1);
        }
        assertThat(onos.log).doesNotContain("overwrite flow");
    }

    @Test
    void keepsASharedGroupUntilItsLastFlowHasGone() {
        install(flow(1, 8, 9), flow(2, 8, 9));
        assertThat(onos.liveGroups()).isOne();

        remove(1);
        loop.runFor(AUDIT);
        assertThat(onos.liveGroups()).isOne();

        remove(2);
        loop.runFor(GroupTable.LINGER_MILLIS);
        assertThat(onos.liveGroups()).isZero();
    }

    @Test
    void protectedLinksShareAFailoverGroupThatComesBeforeItsUsersAndGoesAfterThem() {
        Bucket guarded = Bucket.unchanged(8).backedUpBy(Bucket.unchanged(7).labelled(Mac.parse("03:00:00:00:00:01")));
        install(Flow.forwarding(key(1), List.of(guarded, Bucket.unchanged(9))));
        install(Flow.forwarding(key(2), List.of(guarded)));

        assertThat(onos.added).map(GroupDescription::type).containsExactly(Type.FAILOVER, Type.ALL);
        assertThat(onos.added.get(0).buckets().buckets())
                .map(bucket -> bucket.watchPort().toLong())
                .containsExactly(8L, 7L);
        assertThat(onos.added.get(1).buckets().buckets().get(0).treatment().allInstructions())
                .containsExactly(
                        Instructions.createGroup(new GroupId(onos.added.get(0).givenGroupId())));

        remove(1);
        remove(2);
        loop.runFor(GroupTable.LINGER_MILLIS);
        assertThat(onos.liveGroups()).isOne();
        loop.runFor(GroupTable.LINGER_MILLIS);
        assertThat(onos.liveGroups()).isZero();
    }

    @Test
    void eachBookedStreamHasAMeterOfItsOwn() {
        for (int port = 1; port <= 2; port++) {
            SourceGroup stream = SourceGroup.of(Address.parse("192.0.2." + port), Address.parse("232.1.1.1"));
            install(flow(port, 9).policedBy(Policer.of(stream, 5_000)));
        }
        loop.runFor(1_000);

        assertThat(onos.flows.values())
                .map(rule -> rule.treatment().metered().meterId())
                .containsExactlyInAnyOrderElementsOf(onos.meters.keySet())
                .hasSize(2);
        assertThat(onos.meters.values()).allMatch(meter -> meter.unit() == Unit.KB_PER_SEC);
    }

    @Test
    void needsAGroupAgainWhileOnosIsStillDeletingIt() {
        install(flow(1, 8, 9));
        remove(1);
        loop.runFor(GroupTable.LINGER_MILLIS);

        install(flow(1, 8, 9));

        assertThat(reconciler.status(flow(1, 8, 9))).isEqualTo(FlowStatus.ACCEPTED);
    }

    @Test
    void holdsAFlowBackWhileItsGroupWaitsForOnossFirstAudit() {
        onos.groupsAudited = false;
        install(flow(1, 8, 9), flow(2, 8));
        loop.runFor(1_000);
        assertThat(onos.flows).hasSize(1);
        assertThat(done).hasValue(0);

        onos.auditGroups();
        loop.runFor(1_000);

        assertThat(onos.flows).hasSize(2);
        assertThat(done).hasValue(1);
    }

    @Test
    void reportsARefusedFlowAndKeepsTheOldOneUntilThereIsRoom() {
        install(flow(1, 2));
        FlowRule old = onlyRule();
        onos.refuses = rule -> true;

        install(flow(1, 3));
        assertThat(done).hasValue(2);
        assertThat(reconciler.status(flow(1, 3))).isEqualTo(FlowStatus.FAILED);
        assertThat(onlyRule().treatment()).isEqualTo(old.treatment());

        onos.refuses = rule -> false;
        loop.runFor(5_000);
        assertThat(reconciler.status(flow(1, 3))).isEqualTo(FlowStatus.ACCEPTED);
        assertThat(onlyRule().treatment()).isNotEqualTo(old.treatment());
    }

    @Test
    void triesAgainWhenOnosNeverAnswers() {
        onos.answers = false;
        install(flow(1, 2));
        onos.unanswered.clear();
        onos.answers = true;

        loop.runFor(BatchAnswer.TIMEOUT_MILLIS + 1_000);

        assertThat(done).hasValue(1);
        assertThat(reconciler.status(flow(1, 2))).isEqualTo(FlowStatus.ACCEPTED);
    }

    @Test
    void puntsUnmeteredUntilTheSwitchHasAMeterToGive() {
        onos.hasMeters = false;
        install(punt(1, 100));
        loop.runFor(2_000);
        assertThat(onlyRule().treatment().metered()).isNull();

        onos.hasMeters = true;
        loop.runFor(AUDIT);
        assertThat(onlyRule().treatment().metered()).isNotNull();
    }

    @ParameterizedTest
    @CsvSource({"OUT_OF_METERS, false", "UNKNOWN_FLAGS, false", "EXISTING_METER, true"})
    void doesWithoutAMeterAsSoonAsTheSwitchRefusesIt(MeterFailReason error, boolean metered) {
        onos.meterError = error;

        install(punt(1, 100));
        loop.runFor(1_000);

        assertThat(onlyRule().treatment().metered() != null).isEqualTo(metered);
    }

    @Test
    void givesUpForGoodOnASwitchThatNeverConfirmsAMeter() {
        onos.confirmsMeters = false;
        install(punt(1, 100));

        loop.runFor(10 * AUDIT);

        assertThat(onlyRule().treatment().metered()).isNull();
        assertThat(onos.log).containsOnlyOnce("add meter");
    }

    @Test
    void movesThePuntsToANewMeterBeforeItWithdrawsTheOld() {
        install(punt(1, 100));
        loop.runFor(1_000);
        onos.log.clear();

        install(punt(1, 200));
        loop.runFor(3 * AUDIT);

        assertThat(onos.log).containsExactly("add meter", "add flow", "remove flow", "remove meter");
    }

    @Test
    void restoresWhatSomeoneTookOutOfOnos() {
        install(flow(1, 8, 9), punt(2, 100));
        loop.runFor(1_000);

        onos.flows.clear();
        onos.groups.clear();
        onos.meters.clear();
        loop.runFor(4 * AUDIT);

        assertThat(onos.flows).hasSize(2);
        assertThat(onos.liveGroups()).isOne();
        assertThat(onos.flows.values())
                .anyMatch(rule -> rule.treatment().metered() != null
                        && onos.meters.containsKey(rule.treatment().metered().meterId()));
    }

    @Test
    void removesARuleOfOursThatNothingWants() {
        install(flow(1, 2));
        FlowRule rule = onlyRule();
        remove(1);

        onos.flows.put(rule, rule);
        loop.runFor(2 * AUDIT);

        assertThat(onos.flows).isEmpty();
    }

    @Test
    void writesNothingWhileAllIsWell() {
        install(flow(1, 8, 9), punt(2, 100));
        loop.runFor(1_000);
        onos.log.clear();

        loop.runFor(20 * AUDIT);

        assertThat(onos.log).isEmpty();
    }

    @Test
    void inAFullTableARuleIsChangedInPlace() {
        install(flow(1, 2, 3, 4));
        onos.refuses = rule -> !onos.flows.containsKey(rule);

        install(flow(1, 2, 3));
        loop.runFor(5_000);

        assertThat(reconciler.status(flow(1, 2, 3))).isEqualTo(FlowStatus.ACCEPTED);
        assertThat(onos.flows).hasSize(1);
        assertThat(onos.liveGroups()).isOne();
    }

    @Test
    void aFullGroupTableLeavesTheRunningRuleAloneUntilThereIsRoom() {
        install(flow(1, 2, 3));
        FlowRule running = onlyRule();
        onos.groupTableFull = true;

        install(flow(1, 2, 3, 4));
        loop.runFor(6 * AUDIT);
        assertThat(onlyRule()).isSameAs(running);
        assertThat(reconciler.status(flow(1, 2, 3, 4))).isEqualTo(FlowStatus.FAILED);

        onos.groupTableFull = false;
        loop.runFor(AUDIT);
        assertThat(reconciler.status(flow(1, 2, 3, 4))).isEqualTo(FlowStatus.ACCEPTED);
    }

    @Test
    void countersGoOnRisingAcrossAChangeOfRuleAndAReset() {
        install(flow(1, 2));
        reconciler.polled(poll(100));
        install(flow(1, 3));
        reconciler.polled(poll(30));
        reconciler.polled(poll(5));

        assertThat(counted).containsExactly(100L, 130L, 135L);
    }

    @Test
    void readsTheCountersOfAnotherNodesSwitchOnlyWhenTheyAreFresh() {
        install(flow(1, 2));
        DefaultFlowEntry entry = poll(100);
        entry.setLastSeen();
        onos.flows.put(entry, entry);

        loop.runFor(3 * AUDIT);

        assertThat(counted).containsExactly(100L);
    }

    private DefaultFlowEntry poll(long packets) {
        return new DefaultFlowEntry(onlyRule(), FlowEntry.FlowEntryState.ADDED, 1, packets, packets);
    }
}
