package org.pimfabric.southbound.packets;

import java.nio.ByteBuffer;
import java.util.function.Consumer;
import org.onosproject.net.DeviceId;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.DefaultTrafficTreatment;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.onosproject.net.packet.PacketService;
import org.pimfabric.southbound.trial.TrialRequest;

/** This node, as the master of its switches. */
public final class LocalMaster implements SwitchMaster {
    private final PacketService packets;
    private final Consumer<TrialRequest> examiner;

    public LocalMaster(PacketService packets, Consumer<TrialRequest> examiner) {
        this.packets = packets;
        this.examiner = examiner;
    }

    @Override
    public void emit(String device, PortNumber port, byte[] frame) {
        packets.emit(new DefaultOutboundPacket(
                DeviceId.deviceId(device),
                DefaultTrafficTreatment.builder().setOutput(port).build(),
                ByteBuffer.wrap(frame)));
    }

    @Override
    public void examine(TrialRequest request) {
        examiner.accept(request);
    }
}
