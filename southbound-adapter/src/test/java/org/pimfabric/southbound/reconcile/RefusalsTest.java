package org.pimfabric.southbound.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.southbound.FakeOnos.SWITCH;

import java.util.Map;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;
import org.onosproject.net.flow.DefaultFlowEntry;
import org.onosproject.net.flow.FlowEntry;
import org.onosproject.net.flow.FlowRule;
import org.pimfabric.fabric.SwitchView;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.southbound.packets.Refusal;

/** Rules that ONOS reports as written, and that the switch does not hold. */
class RefusalsTest extends ReconcilerScenario {
    private Map<String, Integer> refusals() {
        SwitchView.Builder view = SwitchView.builder(SWITCH).driver("").pipeline("");
        reconciler.describe(SWITCH, view);
        return view.build().refusals();
    }

    private void refuseUnanswered(boolean isOfGroup, String error) {
        FlowRule rule = onos.unanswered.get(0).stages().get(0).iterator().next().rule();
        if (isOfGroup) {
            reconciler.refused(new Refusal(SWITCH, true, onos.added.get(0).givenGroupId(), error, false));
        }
        reconciler.refused(
                new Refusal(SWITCH, false, rule.id().value(), isOfGroup ? "BAD_ACTION (BAD_OUT_GROUP)" : error, false));
        onos.answer();
        loop.runFor(0);
    }

    @Test
    void aRuleIsInstalledOnlyOnceAPollOrAnAuditHasFoundIt() {
        install(flow(1, 2));
        assertThat(reconciler.status(flow(1, 2))).isEqualTo(FlowStatus.ACCEPTED);
        reconciler.polled(new DefaultFlowEntry(onlyRule(), FlowEntry.FlowEntryState.ADDED));
        assertThat(reconciler.status(flow(1, 2))).isEqualTo(FlowStatus.INSTALLED);

        install(flow(1, 3));
        assertThat(reconciler.status(flow(1, 3))).isEqualTo(FlowStatus.ACCEPTED);
        onos.confirmFlows();
        loop.runFor(AUDIT);
        assertThat(reconciler.status(flow(1, 3))).isEqualTo(FlowStatus.INSTALLED);
    }

    @Test
    void anErrorThatOnosTakesForSuccessFailsTheRuleUntilItGoesIn() {
        onos.answers = false;
        install(flow(1, 2));

        refuseUnanswered(false, "BAD_REQUEST (EPERM)");

        assertThat(reconciler.refusalOf(flow(1, 2))).isEqualTo("it refused a flow with BAD_REQUEST (EPERM)");
        assertThat(refusals()).containsValue(1);

        onos.answers = true;
        loop.runFor(1_000);
        assertThat(reconciler.status(flow(1, 2))).isEqualTo(FlowStatus.ACCEPTED);
        assertThat(refusals()).isEmpty();
    }

    @Test
    void aRefusedGroupIsTheCauseAndTheWorkingRuleIsNeverOverwritten() {
        install(flow(1, 2));
        FlowRule working = onlyRule();
        onos.answers = false;
        install(flow(1, 2, 3));

        for (int attempt = 0; attempt < 5; attempt++) {
            refuseUnanswered(true, "BAD_ACTION (BAD_TYPE)");
            loop.runFor(100L << attempt);
        }

        assertThat(reconciler.refusalOf(flow(1, 2, 3))).isEqualTo("it refused a group with BAD_ACTION (BAD_TYPE)");
        assertThat(onos.flows.get(working)).isSameAs(working);
    }

    @Test
    void aRuleThatNoPollFindsHasFailedAndNothingBuildsOnIt() {
        install(flow(1, 2));
        loop.runFor(2 * AUDIT);
        AtomicInteger confirmations = new AtomicInteger();
        reconciler.whenConfirmed(key(1), confirmations::incrementAndGet);

        assertThat(reconciler.refusalOf(flow(1, 2))).isEqualTo(Refusals.NOT_HELD);
        assertThat(confirmations).hasValue(0);

        reconciler.polled(new DefaultFlowEntry(onlyRule(), FlowEntry.FlowEntryState.ADDED));
        assertThat(reconciler.status(flow(1, 2))).isEqualTo(FlowStatus.INSTALLED);
        assertThat(confirmations).hasValue(1);
        assertThat(refusals()).isEmpty();
    }
}
