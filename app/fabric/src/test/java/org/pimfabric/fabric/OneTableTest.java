package org.pimfabric.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.ModelFabric.routed;
import static org.pimfabric.fabric.ModelFabric.stream;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.fabric.PacketWalk.Trace;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** Switches that give the app a single table, as OF-DPA's do. */
class OneTableTest {
    private static final SourceGroup STREAM = stream("192.0.2.9", "232.1.1.1");

    private final ModelFabric fabric = new ModelFabric("ab").edges("a1", "b1");

    private static ForwardingEntry copied(String... oifs) {
        return ForwardingEntry.of(ForwardingEntry.Tree.SOURCE, "a1", List.of(oifs), List.of(), true, List.of());
    }

    @ParameterizedTest
    @ValueSource(booleans = {false, true})
    void aStreamWithNoTreeIsPuntedAtAnEdgeAndDroppedOnALink(boolean ofdpa) {
        fabric.limit("ab", ofdpa ? Abilities.OFDPA : Abilities.without(Ability.TABLES));
        assertThat(fabric.send("a1", stream("192.0.2.9", "224.0.0.5")).unmatched())
                .hasSize(1);

        for (SourceGroup stream : List.of(STREAM, stream("2001:db8::9", "ff3e::8000:1"))) {
            assertThat(fabric.send("a1", stream).punts()).containsExactly(Budget.MISS);
            Trace onLink = fabric.send(ModelFabric.link("ab").to(), Edge.UNTAGGED, ModelFabric.frameOf(stream));
            assertThat(onLink.punts()).isEmpty();
            assertThat(onLink.unmatched()).isEmpty();
        }
        assertThat(fabric.flows.values()).allMatch(flow -> flow.key().table() == 0 && flow.nextTable() == null);
    }

    @Test
    void linkScopeGroupsAndOtherHostsArpAreLeftToGoTheirWay() {
        fabric.limit("ab", Abilities.OFDPA);

        Trace ospf = fabric.send("a1", stream("192.0.2.9", "224.0.0.5"));

        assertThat(ospf.punts()).isEmpty();
        assertThat(ospf.unmatched()).hasSize(1);
        assertThat(fabric.flows.values())
                .allMatch(flow -> flow.key().match().target() == null)
                .filteredOn(flow ->
                        Integer.valueOf(Match.ARP).equals(flow.key().match().etherType()))
                .hasSize(2)
                .allMatch(Flow::shared);
    }

    @Test
    void theRouterIsToldWhetherItsCopyWasForwarded() {
        fabric.oneTableIn("ab");

        fabric.forward(STREAM, copied());
        assertThat(fabric.send("a1", STREAM).punts()).containsExactly(Budget.MISS);

        fabric.forward(STREAM, copied("b1"));
        assertThat(fabric.send("a1", STREAM).punts()).containsExactly(Budget.COPY);
        assertThat(fabric.send("a1", STREAM).receivers()).containsExactly("b1");

        fabric.forward(STREAM, routed("a1", "b1"));
        assertThat(fabric.send("a1", STREAM).punts()).isEmpty();
    }

    @Test
    void aCopyOutlastsItsSwitchsChangeOfPipeline() {
        fabric.forward(STREAM, copied("b1"));

        fabric.oneTableIn("a");

        assertThat(fabric.send("a1", STREAM).punts()).containsExactly(Budget.COPY);
        assertThat(fabric.planner.tree(STREAM).rules()).allMatch(rule -> rule.status() == FlowStatus.INSTALLED);
    }
}
