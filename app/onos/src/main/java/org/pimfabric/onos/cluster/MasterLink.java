package org.pimfabric.onos.cluster;

import com.google.common.io.ByteArrayDataInput;
import com.google.common.io.ByteArrayDataOutput;
import com.google.common.io.ByteStreams;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.onosproject.cluster.NodeId;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.store.cluster.messaging.ClusterCommunicationService;
import org.onosproject.store.cluster.messaging.MessageSubject;
import org.pimfabric.southbound.packets.SwitchMaster;
import org.pimfabric.southbound.trial.TrialRequest;

/**
 * Carries the leader's packets and trials to each switch's master, in their order. ONOS would carry packets too, but it
 * sends them on from a pool of threads. A Join could then overtake the Hello without which it is ignored, or a Prune the
 * Join that it is to undo.
 */
public final class MasterLink implements SwitchMaster {
    private static final MessageSubject ORDER = new MessageSubject("pimfabric-order");

    /** The first byte of each kind of message. */
    private static final byte LISTENING = 1;

    private static final byte EMIT = 2;
    private static final byte EXAMINE = 3;

    private final NodeId self;
    private final MastershipService mastership;
    private final ClusterCommunicationService messaging;
    private final SwitchMaster local;

    /** During an upgrade, a node that runs the first release takes no orders. */
    private final Set<NodeId> listening = ConcurrentHashMap.newKeySet();

    public MasterLink(
            NodeId self, MastershipService mastership, ClusterCommunicationService messaging, SwitchMaster local) {
        this.self = self;
        this.mastership = mastership;
        this.messaging = messaging;
        this.local = local;
    }

    public void start() {
        // On the thread of the connection itself, which keeps the order.
        messaging.addSubscriber(ORDER, Function.identity(), this::obey, Runnable::run);
    }

    public void stop() {
        messaging.removeSubscriber(ORDER);
    }

    /** Call it every second, for nodes that start later. */
    public void announce() {
        messaging.broadcast(begin(LISTENING, self.id()), ORDER, ByteArrayDataOutput::toByteArray);
    }

    @Override
    public void emit(String device, PortNumber port, byte[] frame) {
        NodeId master = remoteMasterOf(device);
        if (master == null) {
            local.emit(device, port, frame);
            return;
        }
        ByteArrayDataOutput order = begin(EMIT, device);
        order.writeLong(port.toLong());
        order.writeInt(frame.length);
        order.write(frame);
        send(order, master);
    }

    @Override
    public void examine(TrialRequest request) {
        NodeId master = remoteMasterOf(request.device());
        if (master == null) {
            local.examine(request);
            return;
        }
        ByteArrayDataOutput order = begin(EXAMINE, request.device());
        order.writeUTF(request.subject());
        order.writeInt(request.firstTable());
        order.writeInt(request.priority());
        send(order, master);
    }

    private @Nullable NodeId remoteMasterOf(String device) {
        NodeId master = listening.isEmpty() ? null : mastership.getMasterFor(DeviceId.deviceId(device));
        return master != null && listening.contains(master) ? master : null;
    }

    private static ByteArrayDataOutput begin(byte kind, String subject) {
        ByteArrayDataOutput order = ByteStreams.newDataOutput();
        order.writeByte(kind);
        order.writeUTF(subject);
        return order;
    }

    @SuppressWarnings(
            "FutureReturnValueIgnored") // A packet may be lost here as on any wire, and a trial is asked for again.
    private void send(ByteArrayDataOutput order, NodeId master) {
        messaging.unicast(order, ORDER, ByteArrayDataOutput::toByteArray, master);
    }

    private void obey(byte[] bytes) {
        ByteArrayDataInput order = ByteStreams.newDataInput(bytes);
        byte kind = order.readByte();
        String subject = order.readUTF();
        if (kind == LISTENING) {
            listening.add(NodeId.nodeId(subject));
        } else if (kind == EMIT) {
            PortNumber port = PortNumber.portNumber(order.readLong());
            byte[] frame = new byte[order.readInt()];
            order.readFully(frame);
            local.emit(subject, port, frame);
        } else if (kind == EXAMINE) {
            local.examine(TrialRequest.of(subject, order.readUTF(), order.readInt(), order.readInt()));
        }
    }
}
