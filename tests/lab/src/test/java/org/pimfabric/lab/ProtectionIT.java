package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** Faults in the switches and links themselves. The benchmark "failover" times them. */
@InLab
class ProtectionIT {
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

    @Test
    void theLeavesAloneGoAroundADeadSpine() {
        fabric.controller().setPaused(true);
        try {
            fabric.setPowered("spine1", false);
            network.awaitArrival();
            network.assertUnharmedBy(() -> {});
        } finally {
            fabric.controller().setPaused(false);
        }
        network.assertUnharmedBy(() -> {
            Wait.untilAsserted(() -> assertThat(network.paths()).containsOnly(List.of("in", "spine2", "out")));
            fabric.setPowered("spine1", true);
            network.awaitSteady();
        });
    }

    @Test
    void aLinkThatGoesDarkOneWayIsAvoidedUntilItWorksAgain() {
        fabric.setDark("spine1", "out", true);
        try {
            fabric.awaitConsole("pimfabric-links", "suspected");
            network.awaitArrival();
        } finally {
            fabric.setDark("spine1", "out", false);
        }
        network.assertUnharmedBy(network::awaitSteady);
    }

    @Test
    void linksThatOnlyLoseTheProbesAreNotGivenUpWhenThereIsNoOtherWay() {
        String probes = "in_port=1,dl_type=0x88b5";
        List<Switch> spines = LeafSpine.SPINES.stream().map(fabric::at).toList();
        network.assertUnharmedBy(() -> {
            // ONOS deletes these rules at each poll.
            Wait.until("both uplinks are suspected", () -> {
                spines.forEach(spine -> spine.ofctl("add-flow", "priority=60000," + probes + ",actions=drop"));
                return fabric.controller()
                                .get("/onos/pimfabric/v1/topology")
                                .toString()
                                .split("\"suspected\":true", -1)
                                .length
                        == 3;
            });
            network.awaitSteady();
        });
    }

    @Test
    void wrongBucketsAreRepairedWithoutAReconnection() {
        Switch leaf = fabric.at("in");
        int reconnections = fabric.reconnections();
        List<String> groups = leaf.groups();
        groups.forEach(group ->
                leaf.ofctl("mod-group", group.substring(0, group.indexOf(',')) + ",type=all,bucket=actions=drop"));
        Wait.untilAsserted(() -> assertThat(leaf.groups()).containsExactlyInAnyOrderElementsOf(groups));
        network.awaitArrival();
        assertThat(fabric.reconnections()).isEqualTo(reconnections);
    }

    @Test
    void aChangeOfPrioritiesDownAndUpLosesNothing() {
        for (int lowest : List.of(1_000, 39_000)) {
            network.assertUnharmedBy(() -> {
                fabric.configure("{dataPlane: {lowestPriority: " + lowest + "}}")
                        .apply();
                Wait.untilAsserted(() -> assertThat(fabric.flows())
                        .filteredOn(flow -> flow.contains("table=0,") && !flow.matches(".*dl_type=0x(88cc|8942).*"))
                        .map(flow -> Integer.parseInt(flow.replaceAll(".*priority=(\\d+).*", "$1")))
                        .allMatch(priority -> priority >= lowest && priority < lowest + 3_256));
            });
        }
    }
}
