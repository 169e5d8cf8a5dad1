package org.pimfabric.diagnosis;

import static org.pimfabric.router.rig.Entry.pruneDense;

import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;

class ExplainDenseTest extends ExplainScenario {
    private Address dense;

    @BeforeEach
    void aFlood() {
        dense = address("238.1.1.1");
        flows(upstream, source, dense, downlink);
    }

    @Test
    void aRouterGetsTheFloodUnasked() {
        assertVerdict("arrives", "dense tree", "s1 > s2 > s3");
    }

    @Test
    void theRouterHasPruned() {
        downstream.sends(pruneDense(source, dense));

        assertVerdict("pruned");
    }

    @Test
    void aHostNeedsNoDr() {
        hosts.peer("10.0.4.2").hello(hello -> hello.drPriority(7L));
        receiver.joins(dense);
        question = "group=238.1.1.1&interface=hosts";

        assertVerdict("arrives");
    }

    @Test
    void theGraftIsNotAnswered() {
        downstream.sends(pruneDense(source, dense));
        rpNeighbor.sends(pruneDense(source, dense));
        silence.run();
        later();

        receiver.joins(dense);
        question = "group=238.1.1.1&interface=hosts";

        assertVerdict("graft-unanswered", upstream.linkAddress().toString());
    }

    @Test
    void lostAssert() {
        downstream.asserts(source, dense, BETTER);

        assertVerdict("lost-assert");
    }

    @Test
    void silentUpstream() {
        silence.run();
        upstream.saysGoodbye();
        later();

        assertVerdict("silent-upstream");
    }

    @Test
    void wrongIngress() {
        silence.run();
        sender.streams(source, dense);
        later();

        assertVerdict("wrong-ingress", "wrong interface, hosts");
    }

    @Test
    void noSourceHasBeenHeard() {
        receiver.joins(address("238.2.2.2"));
        question = "group=238.2.2.2";

        assertVerdict("silent-source", "No source of 238.2.2.2");
    }
}
