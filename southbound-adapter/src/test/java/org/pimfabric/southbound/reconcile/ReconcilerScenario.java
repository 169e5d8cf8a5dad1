package org.pimfabric.southbound.reconcile;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.rules.Switches.Urgency.PROMPT;
import static org.pimfabric.southbound.FakeOnos.SWITCH;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.BeforeEach;
import org.onosproject.net.flow.FlowRule;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.FakeOnos;
import org.pimfabric.southbound.ManualLoop;

/** A reconciler with one switch, which is connected. */
abstract class ReconcilerScenario {
    static final long AUDIT = Auditor.PERIOD_MILLIS;

    final FakeOnos onos = new FakeOnos();
    final ManualLoop loop = new ManualLoop();
    final List<Long> counted = new ArrayList<>();
    Reconciler reconciler = leader(0, false);
    final AtomicInteger done = new AtomicInteger();

    @BeforeEach
    void connect() {
        reconciler.reachable(SWITCH, FakeOnos.pipeline("default", PipelineSettings.DEFAULT), 0);
        loop.runFor(0);
    }

    Reconciler leader(int number, boolean inherit) {
        return new Reconciler(
                new ReconcilerServices(onos.services(), loop, new DataPlaneCounters(), number),
                inherit,
                (stream, on, packets, bytes) -> counted.add(packets));
    }

    static Flow.Key key(long inPort) {
        return Flow.Key.of(
                SWITCH,
                0,
                1000,
                Match.builder()
                        .inPort(inPort)
                        .etherType(Match.IPV4)
                        .source(Address.parse("192.0.2.9"))
                        .destination(Prefix.parse("232.1.1.1/32"))
                        .build());
    }

    static Flow flow(long inPort, long... outPorts) {
        return Flow.forwarding(
                        key(inPort),
                        Arrays.stream(outPorts).mapToObj(Bucket::unchanged).toList())
                .counting("core");
    }

    static Flow punt(long inPort, int rate) {
        return Flow.punting(key(inPort), Meter.of(Budget.CONTROL, rate));
    }

    void install(Flow... flows) {
        reconciler.write(List.of(flows), List.of(), PROMPT, done::incrementAndGet);
        loop.runFor(0);
    }

    void remove(long inPort) {
        reconciler.write(List.of(), List.of(key(inPort)), PROMPT, done::incrementAndGet);
        loop.runFor(0);
    }

    FlowRule onlyRule() {
        assertThat(onos.flows).hasSize(1);
        return onos.flows.values().iterator().next();
    }
}
