package org.pimfabric.southbound.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.rules.Switches.Urgency.PROMPT;
import static org.pimfabric.southbound.FakeOnos.SWITCH;

import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.FakeOnos;
import org.pimfabric.southbound.ManualLoop;
import org.pimfabric.southbound.pipeline.VlanFilter;

/** The reconciler on a switch whose flows need filtering objectives. */
class FilterTableTest {
    private static final Flow.Key KEY =
            Flow.Key.of(SWITCH, 0, 41_000, Match.builder().inPort(1L).vlan(20).build());
    private static final Flow FLOW = Flow.forwarding(KEY, List.of(Bucket.unchanged(2)));
    private static final long THREE_AUDITS = 3 * Auditor.PERIOD_MILLIS;

    private final FakeOnos onos = new FakeOnos();
    private final ManualLoop loop = new ManualLoop();
    private final Reconciler reconciler = new Reconciler(
            new ReconcilerServices(onos.services(), loop, new DataPlaneCounters(), 0),
            false,
            (stream, on, packets, bytes) -> {});

    @BeforeEach
    void connect() {
        reconciler.reachable(SWITCH, FakeOnos.pipeline("ofdpa-ovs", PipelineSettings.DEFAULT), 0);
        loop.runFor(0);
        onos.log.clear();
    }

    private void install(Flow flow) {
        reconciler.write(List.of(flow), List.of(), PROMPT, () -> {});
        loop.runFor(0);
    }

    @Test
    void theFilterComesBeforeItsFlowAndGoesSomeTimeAfterIt() {
        install(FLOW);
        loop.runFor(THREE_AUDITS);
        reconciler.write(List.of(), List.of(KEY), PROMPT, () -> {});
        loop.runFor(THREE_AUDITS);

        assertThat(onos.log).containsExactly("add filter", "add group", "add flow", "remove flow", "remove filter");
    }

    @Test
    void aFlowWhoseFilterIsRefusedShowsAsFailedUntilTheDriverTakesIt() {
        onos.takesFilters = false;
        install(FLOW);
        assertThat(reconciler.status(FLOW)).isEqualTo(FlowStatus.FAILED);

        onos.takesFilters = true;
        loop.runFor(1_000);

        assertThat(reconciler.status(FLOW)).isEqualTo(FlowStatus.ACCEPTED);
    }

    @Test
    void aFilterThatSomeoneTookOutOfOnosIsAskedForAgain() {
        install(FLOW);

        onos.flows.values().removeIf(rule -> VlanFilter.behind(rule) != null);
        loop.runFor(THREE_AUDITS);

        assertThat(onos.log).containsExactly("add filter", "add group", "add flow", "add filter");
    }

    @Test
    void inAFullTableARuleThatBeginsToPuntReplacesTheOldOneWithoutOverwritingIt() {
        install(FLOW);
        onos.refuses = rule -> onos.flows.size() == 2 && !onos.flows.containsKey(rule);
        Flow copying = FLOW.puntingItself(Meter.of(Budget.COPY, 100));

        install(copying);
        loop.runFor(1_000);

        assertThat(reconciler.status(copying)).isEqualTo(FlowStatus.ACCEPTED);
        assertThat(onos.log).endsWith("remove flow", "add flow").doesNotContain("overwrite flow");
    }
}
