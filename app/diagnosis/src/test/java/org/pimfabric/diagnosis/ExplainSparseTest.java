package org.pimfabric.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.join;
import static org.pimfabric.router.rig.Entry.joinShared;
import static org.pimfabric.router.rig.Entry.pruneRpt;

import org.junit.jupiter.api.Test;

class ExplainSparseTest extends ExplainScenario {
    private void flowsOnTheSharedTree() {
        configure("'sptThresholds': [{'kbps': 'never'}]");
        receiver.joins(group);
        flows(rpNeighbor, source, group, hosts);
    }

    @Test
    void tellsTheSharedTreeFromTheSourceTree() {
        receiver.joins(group);
        flows(rpNeighbor, source, group, hosts);
        assertVerdict("arrives", "shared tree", "on rpSide", "s4 > s2 > s3");

        upstream.streams(source, group);
        later();

        assertVerdict("arrives", "source tree", "on sourceSide", "s1 > s2 > s3");
    }

    @Test
    void theRpIsTheNeighborItself() {
        configure("'rps': [{'address': '10.0.2.2'}]");
        flowsOnTheSharedTree();

        assertVerdict("arrives", "from 10.0.2.2 on rpSide");
    }

    @Test
    void noRp() {
        flowsOnTheSharedTree();

        configure("'rps': []");

        assertVerdict("no-rp", "No RP is known for 239.1.1.1", "No BSR has been heard", "\"rps\"");
    }

    @Test
    void noRouteToTheRp() {
        flowsOnTheSharedTree();

        configure("'routes': [{'prefix': '10.8.0.0/16', 'nextHop': '10.0.1.2'}]");

        assertVerdict("no-route", "no route to the RP 10.9.0.1");
    }

    @Test
    void silentUpstreamTowardTheRp() {
        flowsOnTheSharedTree();

        silence.run();
        rpNeighbor.saysGoodbye();
        later();

        assertVerdict("silent-upstream", "10.0.2.2", "rpSide");
    }

    @Test
    void wrongIngress() {
        flowsOnTheSharedTree();

        silence.run();
        downstream.streams(source, group);
        later();

        assertVerdict("wrong-ingress", "wrong interface, downlink", "the RP 10.9.0.1 is rpSide");
    }

    @Test
    void lostAssertOnTheSharedTree() {
        flowsOnTheSharedTree();

        hosts.peer("10.0.4.2").hello().assertsShared(source, group, BETTER);

        assertVerdict("lost-assert");
    }

    @Test
    void theHostsExcludeTheSource() {
        flowsOnTheSharedTree();

        receiver.joinsExcept(group, source);
        later();

        assertVerdict("source-not-wanted", "excluded the source 10.8.0.1");
    }

    @Test
    void oneLiveSourceServesAReceiverThatNamesNone() {
        flowsOnTheSharedTree();

        silence.run();
        rpNeighbor.streams(address("10.8.0.2"), group);
        later();

        assertVerdict("silent-source");
        question = "group=239.1.1.1";
        assertVerdict("arrives", "10.8.0.2");
    }

    @Test
    void noSourceAtAll() {
        receiver.joins(group);
        question = "group=239.1.1.1";

        assertVerdict("silent-source", "(*, 239.1.1.1)", "rpSide");
    }

    @Test
    void aReceiverThatNamesItsSourceNeedsNoRp() {
        configure("'rps': []");
        receiver.joins(source, group);

        flows(upstream, source, group, hosts);
    }

    @Test
    void aDownstreamRouterPrunesTheSourceOffTheSharedTree() {
        downstream.sends(joinShared(rp, group));
        flows(rpNeighbor, source, group, downlink);

        downstream.sends(joinShared(rp, group), pruneRpt(source, group));

        assertVerdict("pruned", downstream.linkAddress().toString());
    }

    @Test
    void asRpNoSourceHasRegistered() {
        configure("'rps': [{'address': '10.0.4.10'}]");
        receiver.joins(group);
        question = "source=10.8.0.1&group=239.1.1.1";

        assertVerdict("silent-source", "10.8.0.1 has not registered");
    }

    @Test
    void asFirstHopTheSourceFallsSilent() {
        downstream.sends(join(sender.address(), group));
        flows(sender, sender.address(), group, downlink);

        silence.run();
        later();

        assertVerdict("silent-source", "on hosts", "untagged");
    }

    @Test
    void asFirstHopNobodyJoinsBecauseThereIsNoRpToRegisterWith() {
        sender.streams(sender.address(), group);
        question = "source=10.0.4.101&group=239.1.1.1&interface=rpSide";
        assertThat(assertVerdict("no-member").path("steps").findValuesAsText("text"))
                .anyMatch(text -> text.contains("registers"));

        configure("'rps': []");

        assertVerdict("no-rp");
    }

    @Test
    void aProxyNeedsNoRp() {
        configure("'rps': []");
        configure(sourceSide, "'proxy': true");
        receiver.joins(group);
        later();
        question = "group=" + group + "&interface=" + hosts.name();
        assertVerdict("silent-source", "asks for 239.1.1.1 by ", " on sourceSide");

        flows(upstream, source, group, hosts);

        assertVerdict("arrives", "on sourceSide");
    }
}
