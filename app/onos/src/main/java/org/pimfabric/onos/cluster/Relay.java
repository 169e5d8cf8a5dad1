package org.pimfabric.onos.cluster;

import java.util.EnumMap;
import java.util.Map;
import java.util.Objects;
import java.util.concurrent.Semaphore;
import java.util.function.Consumer;
import java.util.function.Function;
import org.onosproject.cluster.NodeId;
import org.onosproject.store.cluster.messaging.ClusterCommunicationService;
import org.onosproject.store.cluster.messaging.MessageSubject;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.southbound.DataPlaneCounters;
import org.pimfabric.southbound.packets.SwitchReport;

/** Carries reports from the switches' masters to the leader, and to all the leader's word that ONOS knows every rule. */
public final class Relay {
    private static final MessageSubject PACKET = new MessageSubject("pimfabric-packet");
    private static final MessageSubject RULES_KNOWN = new MessageSubject("pimfabric-taken-over");

    /** For each kind of packet, since ONOS's messaging would queue without limit. */
    private static final int IN_FLIGHT = 5_000;

    private final ClusterCommunicationService messaging;
    private final DataPlaneCounters counters;
    private final Map<Arrival.Kind, Semaphore> room = new EnumMap<>(Arrival.Kind.class);

    public Relay(ClusterCommunicationService messaging, DataPlaneCounters counters) {
        this.messaging = messaging;
        this.counters = counters;
        for (Arrival.Kind kind : Arrival.Kind.values()) {
            room.put(kind, new Semaphore(IN_FLIGHT));
        }
    }

    /** Both run on ONOS's messaging threads, and must not block. */
    public void start(Consumer<byte[]> onPacket, Runnable onRulesKnown) {
        messaging.addSubscriber(PACKET, Function.identity(), onPacket, Runnable::run);
        messaging.<byte[]>addSubscriber(RULES_KNOWN, Function.identity(), empty -> onRulesKnown.run(), Runnable::run);
    }

    public void stop() {
        messaging.removeSubscriber(PACKET);
        messaging.removeSubscriber(RULES_KNOWN);
    }

    @SuppressWarnings("FutureReturnValueIgnored") // A packet may be lost here as on any wire.
    public void forward(SwitchReport packet, NodeId leader) {
        Semaphore permits = Objects.requireNonNull(room.get(packet.kind()));
        if (permits.tryAcquire()) {
            messaging
                    .unicast(packet, PACKET, SwitchReport::toBytes, leader)
                    .whenComplete((sent, failure) -> permits.release());
        } else {
            counters.queueFull(packet.kind());
        }
    }

    public void announceRulesKnown() {
        messaging.broadcast(new byte[0], RULES_KNOWN, Function.identity());
    }
}
