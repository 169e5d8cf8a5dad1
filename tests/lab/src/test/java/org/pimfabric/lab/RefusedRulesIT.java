package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import java.util.List;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.lab.relay.Addition;
import org.pimfabric.lab.relay.Refuser.Manner;
import org.pimfabric.lab.relay.Restrictions;
import org.pimfabric.lab.relay.SwitchError;
import org.pimfabric.lab.relay.SwitchFamily;
import org.pimfabric.packet.Address;

/** Switches that pass their trial, and then do not take a rule. */
@InLab
class RefusedRulesIT {
    private static final String GROUP = "232.1.1.1";

    private Fabric fabric;
    private FabricModel model;
    private Host camera;
    private Host viewer;
    private Host recorder;

    @BeforeEach
    void describe(Lab lab) {
        fabric = lab.fabric("s1-s2");
        model = new FabricModel(fabric);
        camera = lab.host("camera", fabric.edge("stage", "s1", "198.18.1.1/24"), "198.18.1.10/24");
        viewer = lab.host("viewer", fabric.edge("studio", "s2", "198.18.2.1/24"), "198.18.2.10/24");
        recorder = lab.host("recorder", fabric.edge("archive", "s2", "198.18.3.1/24"), "198.18.3.10/24");
    }

    private static Restrictions flowsFor(String address) {
        return added -> SwitchError.BAD_REQUEST.when(
                added.matches(Address.parse(address).toBytes()));
    }

    @ParameterizedTest
    @CsvSource({"BY_ERROR, BAD_REQUEST", "IN_SILENCE, without an error"})
    void aFlowThatOnosTakesForAcceptedIsNeverCalledInstalled(Manner manner, String cause, Lab lab) {
        fabric.at("s2").refuses(flowsFor(GROUP), manner);
        lab.start();
        DataStream stream = camera.streams(GROUP);
        Receiver receiver = viewer.joins(camera, GROUP);

        Wait.until("the status names the refusal", () -> {
            assertThat(model.saysInstalled(stream)).isFalse();
            return !model.problems().isEmpty();
        });
        model.awaitProblem("s2", cause);
        model.awaitVerdict(GROUP, "studio", "rule-refused", "s2", cause);
        assertThat(fabric.console("pimfabric-switches")).contains(cause);

        fabric.at("s2").refuses(Restrictions.NONE, manner);
        model.awaitVerdict(GROUP, "studio", "arrives");
        assertExactlyOnce(receiver.awaitsSteady(stream), stream.next(30));
        assertThat(model.problems()).isEmpty();
    }

    @Test
    void aGroupThatIsRefusedWithoutOnosHearingCostsTheFirstReceiverNothing(Lab lab) {
        lab.start();
        DataStream stream = camera.streams(GROUP);
        Receiver watching = viewer.joins(camera, GROUP).awaitsSteady(stream);
        int first = stream.sent();
        Switch egress = fabric.at("s2");
        egress.refuses(added -> SwitchError.BAD_ACTION.when(added.kind() == Addition.Kind.GROUP), Manner.BY_ERROR);

        Receiver recording = recorder.joins(camera, GROUP);
        model.awaitVerdict(GROUP, "archive", "rule-refused", "s2", "a group with BAD_ACTION");
        Wait.until("ONOS has polled the switch, and sent the group again", () -> egress.refusals() > 1);

        egress.refuses(Restrictions.NONE, Manner.BY_ERROR);
        recording.awaitsSteady(stream);
        assertExactlyOnce(watching, stream.from(first, stream.sent() - first));
    }

    @Test
    void anInterfaceWhosePuntsAreRefusedStaysDownAndSaysWhy(Lab lab) {
        fabric.at("s2").refuses(flowsFor("224.0.0.13"), Manner.BY_ERROR);
        lab.startUnchecked();

        model.awaitProblem("s2", "BAD_REQUEST");
        model.awaitVerdict(GROUP, "studio", "interface-down", "s2", "BAD_REQUEST");

        fabric.at("s2").refuses(Restrictions.NONE, Manner.BY_ERROR);
        model.awaitVerdict(GROUP, "studio", "no-member");
    }

    @Test
    void streamsThatDoNotFitASmallTableWaitAndTheSwitchIsNeverOverfilled(Lab lab) {
        int size = 91;
        Switch egress = fabric.at("s2");
        egress.refuses(SwitchFamily.DELL_N, Manner.BY_ERROR);
        fabric.configure("{dataPlane: {profiles: [{switches: ['%s'], maxFlows: %d}]}}".formatted(egress.id(), size));
        // One more is ONOS's own, for LLDP.
        egress.limitsTable(0, size + 1);
        lab.start();
        DataStream stream = camera.streams(GROUP);
        Receiver watching = viewer.joins(camera, GROUP).awaitsSteady(stream);
        int first = stream.sent();

        List<Receiver> others = IntStream.range(2, 11)
                .mapToObj(n -> viewer.joins(camera, "232.1.1." + n))
                .toList();
        model.awaitProblem("s2", "no room left");
        viewer.joins(camera, "232.1.1.11");
        model.awaitVerdict("232.1.1.11", "studio", "table-full", "flow table of s2");
        recorder.joins(camera, GROUP).awaits(stream);
        assertThat(model.problems()).noneMatch(problem -> problem.contains("is without"));

        others.forEach(Receiver::leaves);
        Wait.untilAsserted(() -> assertThat(fabric.flowsFor("232.1.1.11")).hasSize(2));
        assertExactlyOnce(watching, stream.from(first, stream.sent() - first));
    }
}
