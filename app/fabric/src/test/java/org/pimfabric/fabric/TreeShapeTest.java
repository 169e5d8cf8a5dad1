package org.pimfabric.fabric;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.fabric.ModelFabric.link;
import static org.pimfabric.fabric.ModelFabric.routed;
import static org.pimfabric.fabric.ModelFabric.stream;

import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.fabric.PacketWalk.Exit;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.tree.TreeView;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

class TreeShapeTest {
    private static final SourceGroup STREAM = stream("192.0.2.9", "232.1.1.1");

    @ParameterizedTest
    @CsvSource({"192.0.2.9, 232.1.1.1", "2001:db8::9, ff3e::1"})
    void routesAStreamAlongShortestPaths(String source, String group) {
        ModelFabric fabric = new ModelFabric("abcdea").edges("a1", "a2", "c1", "e1");

        fabric.forward(stream(source, group), routed("a1", "a2", "c1", "e1"));

        assertThat(fabric.send("a1", stream(source, group)).exits())
                .containsExactlyInAnyOrder(new Exit("a2", true, 1), new Exit("e1", true, 2), new Exit("c1", true, 3));
    }

    @Test
    void aStreamHasRulesOfItsOwnOnlyWhereItEntersAndLeaves() {
        ModelFabric fabric = new ModelFabric("axb", "ayb").failoverIn("abxy").edges("a1", "b1");
        many(200).forEach(each -> fabric.forward(each, routed("a1", "b1")));
        assertThat(fabric.streamFlows())
                .hasSize(400)
                .map(flow -> flow.key().device())
                .containsOnly("a", "b");
        assertThat(fabric.trunkFlows()).hasSizeLessThan(40);
    }

    @Test
    void streamsSpreadOverEqualPathsAndNoneMovesAnother() {
        ModelFabric fabric = new ModelFabric("axb", "ayb", "azb").edges("a1", "b1");
        List<SourceGroup> streams = many(300);
        streams.forEach(each -> fabric.forward(each, routed("a1", "b1")));
        Map<Link, Long> loads = streams.stream()
                .collect(Collectors.groupingBy(
                        each -> fabric.send("a1", each).links().get(0), Collectors.counting()));
        assertThat(loads.values()).hasSize(3).allMatch(load -> load > 75 && load < 125);

        assertThat(fabric.changesOf(() -> fabric.forward(streams.get(0), null))).containsExactlyInAnyOrder("-a", "-b");
        assertThat(fabric.changesOf(() -> fabric.forward(streams.get(0), routed("a1", "b1"))))
                .containsExactly("+b", "+a");
    }

    private static List<SourceGroup> many(int count) {
        // Every other group, so that their order cannot do the spreading.
        return IntStream.range(0, count)
                .mapToObj(i -> stream("192.0.2.9", "232.1." + i / 100 + "." + 2 * (i % 100)))
                .toList();
    }

    @Test
    void ofTwoShortestPathsTakesTheOneThatSharesALink() {
        ModelFabric fabric = new ModelFabric("abcda").edges("a1", "c1", "d1");

        fabric.forward(STREAM, routed("a1", "c1", "d1"));

        assertThat(fabric.send("a1", STREAM).links()).containsExactly(link("ad"), link("dc"));
    }

    @Test
    void sendsAStreamFromTheWrongInterfaceToTheRouterAndNowhereElse() {
        ModelFabric fabric = new ModelFabric("ab").edges("a1", "a1.7", "a2", "b1", "b2");

        fabric.forward(STREAM, routed("a1", "b1"));

        for (String wrong : List.of("a1.7", "a2", "b2")) {
            assertThat(fabric.send(wrong, STREAM).exits()).isEmpty();
            assertThat(fabric.send(wrong, STREAM).punts()).containsExactly(Budget.MISS);
        }
        assertThat(fabric.send("a1", STREAM).punts()).isEmpty();
    }

    @ParameterizedTest
    @CsvSource({"a1", "a1.10"})
    void reachesEveryVlanIncludingThoseOnTheIncomingPort(String iif) {
        String[] oifs = {"a1.20", "a2", "b1", "b1.10", "b1.30"};
        ModelFabric fabric = new ModelFabric("ab").edges(iif).edges(oifs);

        fabric.forward(STREAM, routed(iif, oifs));

        assertThat(fabric.send(iif, STREAM).receivers()).containsExactlyInAnyOrder(oifs);
    }

    @Test
    void leavesAPacketUnchangedOnPortsOfTheSameSubnet() {
        ModelFabric fabric = new ModelFabric("ab").edges("a1", "b1", "b2");

        fabric.forward(
                STREAM,
                ForwardingEntry.of(ForwardingEntry.Tree.SOURCE, "a1", List.of("b1"), List.of("b2"), false, List.of()));

        assertThat(fabric.send("a1", STREAM).exits())
                .containsExactly(new Exit("b1", true, 2), new Exit("b2", false, 2));
    }

    @Test
    void copiesToTheRouterWithoutMeteringTheStreamOrRewritingTheCopy() {
        ModelFabric fabric = new ModelFabric("a").edges("a1", "a2");

        fabric.forward(
                STREAM,
                ForwardingEntry.of(ForwardingEntry.Tree.SOURCE, "a1", List.of("a2"), List.of(), true, List.of()));

        assertThat(fabric.send("a1", STREAM).receivers()).containsExactly("a2");
        assertThat(fabric.send("a1", STREAM).punts()).containsExactly(Budget.COPY);
        assertThat(fabric.streamFlows()).singleElement().satisfies(flow -> {
            assertThat(flow.punt()).isNull();
            assertThat(flow.group()).isNotNull();
        });
    }

    @Test
    void dropsAndCountsAPrunedStreamWhereItComesIn() {
        ModelFabric fabric = new ModelFabric("ab").edges("a1", "b1");

        fabric.forward(
                STREAM,
                ForwardingEntry.of(ForwardingEntry.Tree.DENSE, "a1", List.of(), List.of(), false, List.of("b1")));

        for (String edge : List.of("a1", "b1")) {
            assertThat(fabric.send(edge, STREAM).links()).isEmpty();
            assertThat(fabric.send(edge, STREAM).punts()).isEmpty();
        }
        assertThat(fabric.streamFlows()).map(Flow::countedOn).containsExactlyInAnyOrder("a1", "b1");
    }

    @Test
    void streamsThatLeaveASwitchTheSameWayShareItsGroup() {
        ModelFabric fabric = new ModelFabric("abc").edges("a1", "c1", "b1", "b2");

        fabric.forward(STREAM, routed("a1", "b1", "b2"));
        fabric.forward(stream("2001:db8::9", "ff3e::1"), routed("c1", "b2", "b1"));

        assertThat(fabric.streamFlows().stream().map(Flow::group).filter(Objects::nonNull))
                .hasSize(2)
                .satisfies(groups -> assertThat(groups.get(0)).isEqualTo(groups.get(1)));
    }

    @Test
    void recordsWhomAPartitionCutsOffAndServesThemWhenItHeals() {
        ModelFabric fabric = new ModelFabric("abc").edges("a1", "b1", "c1");
        fabric.forward(STREAM, routed("a1", "b1", "c1"));

        fabric.cut("bc");
        fabric.converge();
        assertThat(fabric.planner.tree(STREAM).unreachable()).containsExactly("c1");
        assertThat(fabric.send("a1", STREAM).receivers()).containsExactly("b1");

        fabric.connect("bc");
        fabric.converge();
        assertThat(fabric.planner.tree(STREAM).unreachable()).isEmpty();
        assertThat(fabric.send("a1", STREAM).receivers()).containsExactlyInAnyOrder("b1", "c1");
    }

    @Test
    void neverCrossesALanThatJoinsTwoEdgePorts() {
        // The link "ac" is on ports 99 and 97.
        ModelFabric fabric = new ModelFabric("abca").edges("a1", "c1", "a99", "c97");

        fabric.forward(STREAM, routed("a1", "c1"));

        assertThat(fabric.send("a1", STREAM).links()).containsExactly(link("ab"), link("bc"));
    }

    @Test
    void showsWhichRulesAreInAndWhichAreStillToCome() {
        ModelFabric fabric = new ModelFabric("ab").edges("a1", "b1");

        fabric.planner.forward(STREAM, routed("a1", "b1"));
        while (fabric.streamFlows().isEmpty()) {
            fabric.step();
        }

        List<TreeView.Rule> rules = fabric.planner.tree(STREAM).rules();
        assertThat(rules).map(TreeView.Rule::status).containsExactly(FlowStatus.PENDING, FlowStatus.INSTALLED);
        assertThat(rules.get(0).links()).containsExactly(link("ab"));
        assertThat(rules.get(1).exits()).containsExactly("b1");
    }
}
