package org.pimfabric.onos.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.NullSource;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.southbound.topology.Network;
import org.pimfabric.southbound.trial.TrialResult;

class NetworkCheckpointTest {
    private static final Link LINK = Link.of(Port.of("of:1", 1), Port.of("of:2", 7));

    @Test
    void theNextLeaderBelievesWhatTheLastOneDid() {
        Topology topology = Topology.of(Set.of("of:1", "of:2"), List.of(LINK, LINK.reversed()))
                .withSuspected(Set.of(LINK))
                .withAbilities(
                        Map.of("of:1", Abilities.of(Set.of(Ability.TABLES), false, 2_000, 64), "of:2", Abilities.OFDPA))
                .withSpeeds(Map.of(LINK.from(), 10_000_000L));
        Network network = Network.of(topology, Set.of(LINK.from(), LINK.to()), Map.of("of:1", "le\"af"), Map.of())
                .withTrials(Map.of("of:1", TrialResult.of("a model", Map.of(Ability.TABLES, "it refused"), 64)));

        assertThat(NetworkCheckpoint.load(NetworkJson.write(network))).isEqualTo(network);
    }

    @ParameterizedTest
    @NullSource
    @ValueSource(strings = {"{", "{\"version\": 2, \"switches\": {\"of:1\": {}}}"})
    void aTopologyThatIsAbsentOrUnreadableIsDiscoveredAgain(String stored) {
        assertThat(NetworkCheckpoint.load(stored)).isEqualTo(Network.EMPTY);
    }
}
