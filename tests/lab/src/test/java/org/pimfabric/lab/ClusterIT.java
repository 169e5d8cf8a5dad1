package org.pimfabric.lab;

import java.util.List;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** Three controllers, of which some cannot be heard for a while. */
@InLab
class ClusterIT {
    private LeafSpine network;
    private Cluster cluster;

    @BeforeAll
    void build(Lab lab) {
        network = new LeafSpine(lab);
        cluster = lab.startOnCluster();
        network.startStreams();
    }

    private Controller otherThan(Controller node) {
        return cluster.running().stream()
                .filter(each -> each != node)
                .findFirst()
                .orElseThrow();
    }

    private void assertANewJoinWorks() {
        DataStream stream = network.newStream();
        network.viewer.joins(network.camera, stream.group()).awaits(stream).leaves();
        stream.stop();
    }

    /** Then waits for two of ONOS's flow polls, at which a node that has forgotten rules would delete them. */
    private void awaitRecovery() {
        Wait.until("all nodes name the same leader", () -> {
            try {
                return cluster.running().stream()
                                .map(cluster::leaderKnownTo)
                                .distinct()
                                .count()
                        == 1;
            } catch (IllegalStateException | NullPointerException notYet) {
                return false;
            }
        });
        assertANewJoinWorks();
        network.streamFor(11);
    }

    private void assertUnharmedWhile(
            List<Controller> nodes, BiConsumer<Controller, Boolean> fault, Runnable meanwhile) {
        network.assertUnharmedBy(() -> {
            nodes.forEach(node -> fault.accept(node, true));
            try {
                meanwhile.run();
                network.streamFor(20);
            } finally {
                nodes.forEach(node -> fault.accept(node, false));
            }
            awaitRecovery();
        });
    }

    @Test
    void theLeaderIsCutOffFromTheOthers() {
        assertUnharmedWhile(List.of(cluster.leader()), cluster::setIsolated, this::assertANewJoinWorks);
    }

    @Test
    void theLeaderIsPaused() {
        assertUnharmedWhile(List.of(cluster.leader()), Controller::setPaused, this::assertANewJoinWorks);
    }

    @Test
    void noNodeHasAQuorum() {
        Controller leader = cluster.leader();
        assertUnharmedWhile(List.of(leader, otherThan(leader)), cluster::setIsolated, () -> {});
    }
}
