package org.pimfabric.lab;

import java.util.List;
import java.util.function.Predicate;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.PimType;

/** A dense-mode router that acknowledges every Graft, and floods whatever it is told to, even when pruned. */
final class ScriptedDenseRouter {
    private final Peer peer;
    private final Edge edge;

    ScriptedDenseRouter(Lab lab, Edge edge, String address) {
        this.peer = lab.peer(edge.name() + "-router", edge, address);
        this.edge = edge;
        edge.lan()
                .watch(frame -> frame.pim(JoinPrune.class)
                        .filter(message -> message.type() == PimType.GRAFT
                                && message.upstream().equals(Address.parse(peer.address())))
                        .ifPresent(graft -> peer.sends(
                                graft.acknowledgement(Address.parse(edge.address())), edge.address(), edge)));
    }

    Peer peer() {
        return peer;
    }

    void becomesNeighborOf(Fabric fabric) {
        peer.sends(Hello.builder()
                .holdtimeSeconds(PimMessage.HOLD_FOREVER)
                .generationId(1)
                .stateRefreshIntervalSeconds(60)
                .build());
        Wait.until(
                "the fabric knows " + peer.address(),
                () -> fabric.controller()
                        .get("/onos/pimfabric/v1/neighbors")
                        .findValuesAsText("address")
                        .contains(peer.address()));
    }

    /** Forwards a LAN's data onto its own, for the groups that pass a test. */
    void floodsFrom(Wire sources, Predicate<String> groups) {
        sources.lan()
                .watch(frame -> frame.packet()
                        .filter(packet -> frame.protocol() == Frame.UDP
                                && groups.test(packet.destination().toString()))
                        .ifPresent(packet -> peer.sends(packet.decremented())));
    }

    void prunes(DataStream stream) {
        peer.sends(JoinPrune.of(
                Address.parse(edge.address()),
                210,
                List.of(JoinPrune.GroupSet.pruning(Address.parse(stream.group()), sourceOf(stream)))));
    }

    void grafts(DataStream stream) {
        peer.sends(
                JoinPrune.graft(
                        Address.parse(edge.address()),
                        List.of(JoinPrune.GroupSet.joining(Address.parse(stream.group()), sourceOf(stream)))),
                edge.address(),
                edge);
    }

    void asserts(DataStream stream, long preference) {
        peer.sends(Assert.of(Address.parse(stream.source()), Address.parse(stream.group()), false, preference, 0));
    }

    /** Waits until tshark has seen the fabric send this router's link a message for the stream that passes a filter. */
    void awaitMessage(DataStream stream, PimType type, String filter) {
        // Asking tshark takes a second, so our own decoder says when it is worth asking.
        Wait.until(
                edge.name() + " carries a " + type.label(),
                () -> edge.sent(PimMessage.class).stream()
                        .anyMatch(message ->
                                message.type() == type && message.toString().contains(stream.group())));
        String wanted = "eth.src == %s && pim.type == %d && pim.group == %s && pim.source == %s && %s"
                .formatted(edge.mac(), type.code(), stream.group(), stream.source(), filter);
        Wait.until("tshark finds " + wanted, () -> !edge.lan().tshark(wanted).isEmpty());
    }

    private static EncodedSource sourceOf(DataStream stream) {
        return EncodedSource.dense(Address.parse(stream.source()));
    }
}
