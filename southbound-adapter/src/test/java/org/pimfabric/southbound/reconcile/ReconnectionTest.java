package org.pimfabric.southbound.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.southbound.FakeOnos.SWITCH;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.onosproject.net.group.Group.GroupState;
import org.onosproject.net.group.GroupDescription;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.southbound.FakeOnos;
import org.pimfabric.southbound.pipeline.BucketText;

/** A switch that goes and returns, gets another leader, or is given other tables. */
class ReconnectionTest extends ReconcilerScenario {
    private final Flow copying = flow(1, 8, 9);
    private final Flow plain = flow(2, 7);
    private final Flow metered = punt(3, 100);

    private void installThree() {
        install(copying, plain, metered);
        loop.runFor(1_000);
        onos.confirmFlows();
        onos.log.clear();
        done.set(0);
    }

    private void reconnect(PipelineSettings settings, long connection) {
        reconciler.reachable(SWITCH, FakeOnos.pipeline("default", settings), connection);
        loop.runFor(1_000);
    }

    @Test
    void aSwitchThatReturnsAsItWasGetsNoWrite() {
        installThree();
        reconciler.unreachable(SWITCH);
        loop.runFor(10 * AUDIT);
        assertThat(reconciler.status(copying)).isEqualTo(FlowStatus.ACCEPTED);
        reconnect(PipelineSettings.DEFAULT, 1);
        loop.runFor(10 * AUDIT);
        assertThat(onos.log).isEmpty();
    }

    @Test
    void changesWaitForTheReturnAndHoldNobodyUp() {
        installThree();
        reconciler.unreachable(SWITCH);
        remove(2);
        install(flow(4, 7));
        AtomicInteger confirmed = new AtomicInteger();
        reconciler.whenConfirmed(key(2), confirmed::incrementAndGet);
        loop.runFor(10 * AUDIT);
        assertThat(done).hasValue(2);
        assertThat(confirmed).hasValue(0);
        assertThat(reconciler.status(flow(4, 7))).isEqualTo(FlowStatus.PENDING);
        assertThat(onos.log).isEmpty();

        reconnect(PipelineSettings.DEFAULT, 1);
        assertThat(onos.log).containsExactly("remove flow", "add flow");
        assertThat(confirmed).hasValue(1);
    }

    @Test
    void aBatchThatWasLostWithItsConnectionIsSentAgainAtOnce() {
        onos.answers = false;
        install(plain);
        onos.unanswered.clear();
        onos.answers = true;
        reconnect(PipelineSettings.DEFAULT, 1);
        assertThat(reconciler.status(plain)).isEqualTo(FlowStatus.ACCEPTED);
    }

    @Test
    void whatANewMastersStoreLacksIsWrittenBeforeOnosMayDeleteIt() {
        installThree();
        onos.flows.keySet().removeIf(rule -> rule.treatment().metered() != null);
        reconciler.reachable(SWITCH, FakeOnos.pipeline("default", PipelineSettings.DEFAULT), 1);
        assertThat(reconciler.isRestored()).isFalse();
        loop.runFor(0);
        assertThat(onos.log).containsExactly("add flow");
        assertThat(reconciler.isRestored()).isTrue();
    }

    @Test
    void aRuleThatAPollMissesIsNotInstalledUntilItHasBeenWrittenAgain() {
        install(plain);
        onos.answers = false;
        reconciler.missing(onlyRule());
        loop.runFor(0);
        assertThat(reconciler.status(plain)).isEqualTo(FlowStatus.PENDING);
        onos.answer();
        loop.runFor(0);
        assertThat(reconciler.status(plain)).isEqualTo(FlowStatus.ACCEPTED);
    }

    private void confirmDeletesOfGroups() {
        onos.groups.values().removeIf(group -> group.state() == GroupState.PENDING_DELETE);
    }

    @Test
    void theDeleteOfAGroupIsRepeatedUntilOnosHasSeenItGone() {
        install(flow(1, 5, 6));
        remove(1);
        reconciler.unreachable(SWITCH);
        loop.runFor(AUDIT);
        assertThat(onos.log).containsOnlyOnce("remove group");

        onos.log.clear();
        reconnect(PipelineSettings.DEFAULT, 1);
        assertThat(onos.log).isEmpty();
        loop.runFor(AUDIT);
        assertThat(onos.log).containsExactly("remove group");

        confirmDeletesOfGroups();
        loop.runFor(3 * AUDIT);
        assertThat(onos.log).containsExactly("remove group");
    }

    @Test
    void onlyWrongBucketsAreWrittenAgain() {
        installThree();
        GroupDescription group = onos.added.get(0);
        reconciler.bucketsRead(SWITCH, Map.of(group.givenGroupId(), BucketText.of(group), 1, "another app's"));
        loop.runFor(0);
        assertThat(onos.log).isEmpty();
        reconciler.bucketsRead(SWITCH, Map.of(group.givenGroupId(), BucketText.group(group.type(), List.of())));
        loop.runFor(0);
        assertThat(onos.log).containsExactly("set buckets");
    }

    @Test
    void aNewLeaderAdoptsWhatIsRightReplacesWhatIsNotAndRemovesTheRestOnlyWhenTold() {
        install(flow(4, 5, 6));
        installThree();
        reconciler.retain(List.of());
        reconciler = leader(1, true);
        connect();
        install(copying, flow(2, 6), metered);
        loop.runFor(5 * AUDIT);
        assertThat(onos.log).containsExactly("add flow", "remove flow");
        assertThat(reconciler.status(metered)).isEqualTo(FlowStatus.INSTALLED);
        assertThat(reconciler.isRestored()).isFalse();

        reconciler.sweepLeftovers();
        loop.runFor(AUDIT);
        confirmDeletesOfGroups();
        loop.runFor(4 * AUDIT);
        assertThat(onos.log).containsExactly("add flow", "remove flow", "remove flow", "remove group");
        assertThat(onos.flows).hasSize(3);
    }

    @Test
    void afterARestartTheRulesAreWrittenAboveTheOldOnesWithTheGroupsAndMetersThatAreThere() {
        installThree();
        reconciler.retain(List.of());
        onos.flows.clear();
        reconciler = leader(1, true);
        connect();
        install(copying, metered);
        assertThat(onos.log).containsExactly("add flow", "add flow");
        assertThat(onos.flows.values()).allMatch(rule -> rule.priority() == 1000 + DesiredFlow.LEVELS);
    }

    @Test
    void otherTablesAndPrioritiesAreFilledFromTheInsideOutAndTheOldEmptiedFromTheOutsideIn() {
        install(
                Flow.dropping(Flow.Key.of(SWITCH, 0, 39_000, Match.builder().build()))
                        .thenToSecondTable(0),
                Flow.forwarding(
                        Flow.Key.of(
                                SWITCH, 0, 41_000, Match.builder().inPort(1L).build()),
                        copying.buckets()),
                Flow.dropping(Flow.Key.of(SWITCH, 1, 1, Match.builder().build())));
        onos.log.clear();
        onos.answers = false;
        reconnect(PipelineSettings.of(5, 100, 4094), 0);
        List<String> order = new ArrayList<>();
        while (!onos.unanswered.isEmpty()) {
            onos.unanswered
                    .get(0)
                    .stages()
                    .get(0)
                    .forEach(change -> order.add(change.type() + " "
                            + change.rule().tableId() + "/" + change.rule().priority()));
            onos.answer();
            loop.runFor(100);
        }
        assertThat(order)
                .containsExactly(
                        "ADD 6/1", "ADD 5/2100", "ADD 5/100", "REMOVE 0/39000", "REMOVE 0/41000", "REMOVE 1/1");
        assertThat(onos.log).doesNotContain("add group");
        assertThat(reconciler.isCaughtUp()).isTrue();
    }

    @Test
    void otherPrioritiesLeaveTheLaterTablesAlone() {
        install(Flow.dropping(Flow.Key.of(SWITCH, 1, 1, Match.builder().build())));
        onos.log.clear();
        reconnect(PipelineSettings.of(0, 100, 4094), 0);
        assertThat(onos.log).isEmpty();
    }
}
