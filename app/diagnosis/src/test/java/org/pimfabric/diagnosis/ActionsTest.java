package org.pimfabric.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.pimfabric.router.rig.Entry.join;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.api.PimFabricService.Action;
import org.pimfabric.api.PimFabricService.Topic;
import org.pimfabric.config.LiveConfiguration;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.EncodedGroup;

class ActionsTest extends OperatedScenario {
    private static final String JOIN = "interface=hosts&source=10.8.0.1&group=232.1.1.1";

    @Test
    void aStaticJoinBringsTheStreamUntilItIsRemoved() {
        assertThat(changes(Action.ADD_JOIN, JOIN)).isTrue();
        assertThat(changes(Action.ADD_JOIN, JOIN)).isFalse();
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
        assertThat(read(Topic.JOINS, "").findValuesAsText("origin")).containsExactly("operator");

        assertThat(changes(Action.REMOVE_JOIN, JOIN)).isTrue();
        assertThat(changes(Action.REMOVE_JOIN, JOIN)).isFalse();
        assertThat(upstream.sendsData(source, ssmGroup)).isEmpty();
    }

    @Test
    void aStaticJoinIsInTheNetworkConfigurationForTheNextStart() {
        perform(Action.ADD_JOIN, JOIN);

        LiveConfiguration restarted = new LiveConfiguration();
        restarted.offer(netcfg);

        assertThat(restarted.state().joins()).hasSize(1);
        assertThat(restarted.current()).isEqualTo(live.current());
    }

    @Test
    void aJoinOutlivesItsInterfaceAndCanStillBeRemoved() {
        perform(Action.ADD_JOIN, JOIN);

        configure("'interfaces': [{'name': 'sourceSide'}, {'name': 'rpSide'}]");

        assertThat(read(Topic.JOINS, "").findValuesAsText("active")).containsExactly("false");
        assertThat(changes(Action.REMOVE_JOIN, JOIN)).isTrue();
    }

    @Test
    void aJoinOfTheConfigurationIsRemovedThere() {
        configure(hosts, "'staticJoins': [{'source': '10.8.0.1', 'group': '232.1.1.1'}]");

        assertThat(read(Topic.JOINS, "").findValuesAsText("origin")).containsExactly("configuration");
        assertThatThrownBy(() -> perform(Action.REMOVE_JOIN, JOIN)).hasMessageContaining("staticJoins");
    }

    @Test
    void aJoinThatWouldDoNothingIsRefused() {
        assertThatThrownBy(() -> perform(Action.ADD_JOIN, "interface=hosts&group=232.1.1.1"))
                .hasMessageStartingWith("source: is required");
        assertThatThrownBy(() -> perform(Action.ADD_JOIN, "group=239.1.1.1")).hasMessage("interface: is required.");
    }

    @Test
    void clearsOnlyWhatIsNamed() {
        downstream.sends(join(source, ssmGroup), join(source, address("232.2.2.2")));

        perform(Action.CLEAR_ROUTES, "group=232.1.1.1");
        perform(Action.CLEAR_NEIGHBORS, "interface=rpSide");

        assertThat(read(Topic.ROUTES, "").findValuesAsText("group")).containsExactly(inFamily("232.2.2.2"));
        assertThat(read(Topic.NEIGHBORS, "").findValuesAsText("interface")).containsOnly("sourceSide", "downlink");
    }

    @Test
    void clearsLearnedRpsAndKeepsStaticOnes() {
        Bootstrap.Range range =
                Bootstrap.Range.of(EncodedGroup.of(group), List.of(Bootstrap.Rp.of(address("10.9.0.2"), 150, 1)));
        rpNeighbor.sends(Bootstrap.of(address("10.9.0.50"), 64, 30, 1, List.of(range)));
        assertThat(read(Topic.RPS, "").findValuesAsText("origin")).containsOnly("static", "bsr");

        perform(Action.CLEAR_RPS, "");

        assertThat(read(Topic.RPS, "").findValuesAsText("origin")).containsOnly("static");
        assertThat(read(Topic.BSRS, "").path("bsrs")).isEmpty();
    }

    @Test
    void clearsTheCountersOfRouterAndSwitches() {
        fabric.counters.put("flow-mods", 3L);
        assertThat(read(Topic.COUNTERS, "").findValuesAsText("kind")).contains("received", "data-plane");

        perform(Action.CLEAR_COUNTERS, "");

        assertThat(read(Topic.COUNTERS, "").path("counters")).isEmpty();
    }

    private boolean changes(Action action, String query) {
        return perform(action, query).path("changed").asBoolean();
    }
}
