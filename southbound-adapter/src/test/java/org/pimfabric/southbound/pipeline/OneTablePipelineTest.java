package org.pimfabric.southbound.pipeline;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.southbound.FakeOnos.SWITCH;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.onosproject.core.GroupId;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.fabric.rules.PipelineSettings;
import org.pimfabric.packet.Mac;
import org.pimfabric.southbound.FakeOnos;

/** How a switch whose groups cannot rewrite makes copies that differ. */
class OneTablePipelineTest {
    private static final Mac ONE = Mac.parse("02:00:00:00:00:01");
    private static final Mac OTHER = Mac.parse("02:00:00:00:00:02");
    private static final Abilities OUTPUT_ONLY_GROUPS =
            Abilities.without(Ability.GROUP_TTL_DECREMENT, Ability.GROUP_MAC_REWRITE, Ability.GROUP_VLAN_REWRITE);

    private final Pipeline pipeline = FakeOnos.pipeline("default", PipelineSettings.DEFAULT, OUTPUT_ONLY_GROUPS);

    private static Flow inVlan10(Bucket... buckets) {
        return Flow.forwarding(
                Flow.Key.of(
                        SWITCH, 0, 41_000, Match.builder().inPort(1L).vlan(10).build()),
                List.of(buckets));
    }

    private String actionsOf(Flow flow) {
        GroupId group = pipeline.groupOf(flow) == null ? null : new GroupId(7);
        return pipeline.rule(flow, 0, group, null).treatment().immediate().toString();
    }

    @Test
    void copiesThatDifferLeaveInTurnWithTheRoutersFirstAndOneDecrement() {
        Flow flow = inVlan10(Bucket.of(2, ONE, 10, Match.UNTAGGED), Bucket.of(3, OTHER, 10, 20), Bucket.unchanged(4))
                .puntingItself(Meter.of(Budget.COPY, 0));

        assertThat(actionsOf(flow))
                .isEqualTo("[OUTPUT:CONTROLLER, OUTPUT:4, VLAN_POP, DEC_TTL, ETH_SRC:02:00:00:00:00:01, OUTPUT:2,"
                        + " VLAN_PUSH:vlan, VLAN_ID:20, ETH_SRC:02:00:00:00:00:02, OUTPUT:3]");
    }

    @Test
    void copiesThatAreAlikeAreRewrittenOnceAndMadeByAGroup() {
        Flow flow = inVlan10(Bucket.of(2, ONE, 10, 20), Bucket.of(3, ONE, 10, 20));

        assertThat(actionsOf(flow)).isEqualTo("[VLAN_ID:20, DEC_TTL, ETH_SRC:02:00:00:00:00:01, GROUP:0x7]");
        assertThat(pipeline.groupOf(flow).toBuckets(List.of()))
                .map(bucket -> bucket.treatment().immediate().toString())
                .containsExactly("[OUTPUT:2]", "[OUTPUT:3]");
    }
}
