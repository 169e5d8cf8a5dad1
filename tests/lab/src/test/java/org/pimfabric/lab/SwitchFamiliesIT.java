package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;
import static org.pimfabric.lab.Trees.awaitSilence;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInfo;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;
import org.pimfabric.lab.relay.Action;
import org.pimfabric.lab.relay.Refuser.Manner;
import org.pimfabric.lab.relay.SwitchError;
import org.pimfabric.lab.relay.SwitchFamily;

/** The core scenarios on a ring of switches that refuse as hardware does: streams, copies, tags, a leave and a cut. */
@InLab
class SwitchFamiliesIT {
    private Fabric fabric;
    private FabricModel model;
    private Host camera;
    private Edge hall;
    private final Map<Edge, Host> viewers = new LinkedHashMap<>();

    @BeforeEach
    void describe(Lab lab, TestInfo test) {
        if (test.getTags().contains("ofdpa")) {
            lab.usesOfdpaOn("s1", "s2", "s3");
        }
        fabric = lab.fabric("s1-s2-s3-s1").rp("198.18.1.1", "239.0.0.0/8");
        model = new FabricModel(fabric);
        viewers.clear();
        camera = lab.host("camera", fabric.edge("stage", "s1", "198.18.1.1/24"), "198.18.1.10/24");
        hall = fabric.edge("hall", "s3", "198.18.5.1/24");
        List<Edge> edges = List.of(
                fabric.edge("booth", "s1", "198.18.2.1/24"),
                fabric.edge("studio", "s2", "198.18.3.1/24"),
                fabric.vlan("archive", fabric.port("s2"), 20, "198.18.4.1/24"),
                hall);
        for (Edge edge : edges) {
            String name = edge.lan().name();
            viewers.put(edge, lab.host(name + "-viewer", edge, "198.18." + (2 + viewers.size()) + ".10/24"));
        }
    }

    @ParameterizedTest
    @MethodSource("org.pimfabric.lab.FamilyFacts#plainOpenFlow")
    void eachFamilyIsToldByItsTrialAndDeliversEachPacketOnce(FamilyFacts facts, Lab lab) {
        fabric.switches().forEach(each -> each.refuses(facts.family(), facts.manner()));
        lab.start();

        assertThat(model.rowOf("s2").path("pipeline").asText()).isEqualTo(facts.pipeline());
        assertThat(model.lacksOf("s2")).isEqualTo(facts.lacks());
        facts.lacks().forEach(lack -> model.awaitProblem("s2", "lacks " + lack));
        int refusedInTrials = refusals();
        playCoreScenarios(facts.lacks().contains("ttl-decrement") ? 0 : 1);
        assertThat(refusals()).as("rules refused after the trials").isEqualTo(refusedInTrials);
    }

    /** Open vSwitch has no implicit decrement, so here it goes without the action that hardware would refuse. */
    @Test
    @Tag("ofdpa")
    void ofdpaIsAskedForNothingThatItsSpecificationForbids(Lab lab) {
        fabric.switches().forEach(each -> each.refuses(SwitchFamily.OFDPA, Manner.BY_ERROR));
        fabric.configure("{dataPlane: {profiles: [{switches: ['%s', '%s', '%s'], lacks: ['ttl-decrement']}]}}"
                .formatted(fabric.switches().stream().map(Switch::id).toArray()));
        lab.start();

        playCoreScenarios(0);

        assertThat(refusals()).isZero();
    }

    @Test
    void aSwitchThatOnlyOutputsHasItsRewritingDoneBeforeIt(Lab lab) {
        fabric.at("s2")
                .refuses(
                        added -> SwitchError.BAD_ACTION.when(added.actions().stream()
                                .anyMatch(action -> action.type() != Action.OUTPUT && action.type() != Action.GROUP)),
                        Manner.BY_ERROR);
        lab.start();
        DataStream stream = camera.streams("232.1.1.1");
        List<Edge> edges = List.copyOf(viewers.keySet());
        Edge archive = edges.get(2);

        Receiver recording = viewers.get(archive).joins(camera, stream.group()).awaitsSteady(stream);
        assertExactlyOnce(recording, stream.next(30)).afterHops(1).fromMac(archive.mac());

        int first = stream.sent();
        viewers.get(edges.get(1)).joins(camera, stream.group());
        model.awaitVerdict(stream.group(), "studio", "switch-lacks-ability", "s2", "vlan-rewrite");
        assertExactlyOnce(recording, stream.from(first, stream.sent() - first + 30))
                .afterHops(1);
    }

    private int refusals() {
        return fabric.switches().stream().mapToInt(Switch::refusals).sum();
    }

    private void playCoreScenarios(int hops) {
        DataStream named = camera.streams("232.1.1.1");
        DataStream anySource = camera.streams("239.1.1.1");
        Map<Edge, Receiver> ofNamed = new LinkedHashMap<>();
        Map<Edge, Receiver> ofAny = new LinkedHashMap<>();
        viewers.forEach((edge, host) -> {
            ofNamed.put(edge, host.joins(camera, named.group()).awaits(named));
            ofAny.put(edge, host.joins(anySource.group()).awaits(anySource));
        });
        assertEachGetsEveryPacket(anySource, ofAny, hops);
        assertEachGetsEveryPacket(named, ofNamed, hops);

        int first = named.sent();
        ofNamed.remove(hall).leaves();
        awaitSilence(hall, named);
        Packets duringTheLeave = named.from(first, named.sent() - first);
        ofNamed.values().forEach(receiver -> assertExactlyOnce(receiver, duringTheLeave));

        fabric.cut("s1", "s2");
        ofNamed.values().forEach(receiver -> receiver.awaits(named));
        assertEachGetsEveryPacket(named, ofNamed, hops);
        model.awaitVerdict(named.group(), "archive", "arrives", hops == 0 ? "TTL is not decremented" : "");
    }

    private static void assertEachGetsEveryPacket(DataStream stream, Map<Edge, Receiver> receivers, int hops) {
        receivers.values().iterator().next().awaitsSteady(stream);
        Packets packets = stream.next(30);
        receivers.forEach((edge, receiver) ->
                assertExactlyOnce(receiver, packets).afterHops(hops).fromMac(edge.mac()));
    }
}
