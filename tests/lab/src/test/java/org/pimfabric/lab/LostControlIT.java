package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.lab.os.Wait;

/** The ways in which the controller can lose touch with switches that go on forwarding. */
@InLab
class LostControlIT {
    private LeafSpine network;
    private Fabric fabric;

    @BeforeAll
    void build(Lab lab) {
        network = new LeafSpine(lab);
        fabric = network.fabric;
        lab.start();
        network.startStreams();
    }

    @BeforeEach
    void settle() {
        network.awaitSteady();
    }

    private List<Switch> switches(String names) {
        return Stream.of(names.split(" ")).map(fabric::at).toList();
    }

    private void awaitUnreachable(Switch each) {
        Wait.until(
                each.name() + " shows as unreachable",
                () -> fabric.controller()
                        .get("/onos/pimfabric/v1/topology")
                        .toString()
                        .contains("\"name\":\"" + each.name() + "\",\"reachable\":false"));
    }

    private void cutOff(List<Switch> switches, Runnable meanwhile) {
        switches.forEach(each -> each.setCutOff(true));
        try {
            switches.forEach(this::awaitUnreachable);
            meanwhile.run();
        } finally {
            switches.forEach(each -> each.setCutOff(false));
        }
    }

    /** Waits for ONOS's first polls after the return too, which judge what the switches hold. */
    private void assertNoHarmAndNoMove(Runnable outage) {
        List<List<String>> paths = network.paths();
        network.assertUnharmedBy(() -> {
            outage.run();
            network.awaitSteady();
            network.streamFor(2);
        });
        assertThat(network.paths()).isEqualTo(paths);
    }

    @Test
    void eachSwitchReconnectsInTurnAndGetsNoWriteForItsStreams() {
        List<String> rules = rulesOfSourceSpecificStreams();
        assertNoHarmAndNoMove(() -> fabric.switches().forEach(each -> {
            int before = fabric.reconnections();
            each.losesConnectionForAnInstant();
            Wait.until(each.name() + " has connected again", () -> fabric.reconnections() > before);
        }));
        assertThat(rulesOfSourceSpecificStreams()).isNotEmpty().isEqualTo(rules);
    }

    /** A rule that is written again gets another priority. */
    private List<String> rulesOfSourceSpecificStreams() {
        return fabric.flows().stream()
                .filter(flow -> flow.contains("nw_dst=232.") && flow.contains("nw_src") || flow.contains("dl_dst="))
                .map(flow -> flow.replaceAll("duration=.*priority", "priority"))
                .sorted()
                .toList();
    }

    @ParameterizedTest
    @ValueSource(strings = {"in", "out", "spine1 spine2"})
    void switchesAreCutOffForTenSeconds(String names) {
        assertNoHarmAndNoMove(() -> cutOff(switches(names), () -> network.streamFor(10)));
    }

    @Test
    void everySwitchIsCutOffForNinetySeconds() {
        assertNoHarmAndNoMove(() -> cutOff(fabric.switches(), () -> network.streamFor(90)));
    }

    @Test
    void connectionsHangUntilOnosDropsThem() {
        List<Switch> hanging = switches("out spine1");
        assertNoHarmAndNoMove(() -> {
            hanging.forEach(each -> each.setConnectionHanging(true));
            try {
                hanging.forEach(this::awaitUnreachable);
                Wait.until(
                        "ONOS has dropped the connections",
                        Duration.ofMinutes(2),
                        () -> hanging.stream()
                                .noneMatch(each -> fabric.controller()
                                        .get("/onos/v1/devices/" + each.id())
                                        .path("available")
                                        .asBoolean()));
            } finally {
                hanging.forEach(each -> each.setConnectionHanging(false));
            }
        });
    }

    @Test
    void theControllerIsPausedForLongerThanItsMembersHoldtime() {
        assertNoHarmAndNoMove(() -> {
            fabric.controller().setPaused(true);
            try {
                network.streamFor(20);
            } finally {
                fabric.controller().setPaused(false);
            }
            network.streamFor(5);
        });
    }

    @Test
    void aLeaveThatWasMissedTakesEffectAfterTheReturn() {
        DataStream stream = network.newStream();
        Receiver leaving = network.viewer.joins(network.camera, stream.group()).awaits(stream);
        network.assertUnharmedBy(() -> {
            cutOff(switches("out"), () -> {
                leaving.leaves();
                network.streamFor(3);
                assertThat(network.studio.lan().carried(stream.next(20))).isNotEmpty();
            });
            Trees.awaitSilence(network.studio, stream);
        });
        stream.stop();
    }

    @Test
    void newStreamsAvoidAnUnreachableSpine() {
        assertNoHarmAndNoMove(() -> cutOff(switches("spine1"), () -> {
            for (int i = 0; i < 6; i++) {
                DataStream stream = network.newStream();
                Receiver receiver =
                        network.viewer.joins(network.camera, stream.group()).awaits(stream);
                Wait.untilAsserted(() -> assertThat(fabric.pathOf(stream)).containsExactly("in", "spine2", "out"));
                receiver.leaves();
                stream.stop();
            }
        }));
    }

    @Test
    void anUnreachableSpineThatStopsForwardingIsRoutedAroundAndUsedAgainWhenItIsBack() {
        Switch spine = fabric.at("spine1");
        cutOff(List.of(spine), () -> {
            spine.ofctl("del-flows", "").ofctl("del-groups", "group_id=all");
            network.awaitArrival();
            network.assertUnharmedBy(() -> {});
        });
        network.assertUnharmedBy(network::awaitSteady);
    }

    @Test
    void anUnreachableSpineThatLosesPowerIsRoutedAround() {
        cutOff(switches("spine2"), () -> {
            fabric.setPowered("spine2", false);
            try {
                network.awaitArrival();
                network.assertUnharmedBy(() -> Wait.untilAsserted(
                        () -> assertThat(network.paths()).containsOnly(List.of("in", "spine1", "out"))));
            } finally {
                fabric.setPowered("spine2", true);
            }
        });
    }
}
