package org.pimfabric.providers.openflow;

import java.nio.ByteBuffer;
import java.util.List;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.PortNumber;
import org.onosproject.net.flow.instructions.Instruction;
import org.onosproject.net.flow.instructions.Instructions;
import org.onosproject.net.packet.DefaultInboundPacket;
import org.onosproject.net.packet.DefaultOutboundPacket;
import org.onosproject.net.packet.DefaultPacketContext;
import org.onosproject.net.packet.InboundPacket;
import org.onosproject.net.packet.OutboundPacket;
import org.onosproject.net.packet.PacketProvider;
import org.onosproject.net.packet.PacketProviderRegistry;
import org.onosproject.net.packet.PacketProviderService;
import org.onosproject.net.provider.AbstractProvider;
import org.onosproject.openflow.controller.Dpid;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.openflow.controller.OpenFlowPacketContext;
import org.onosproject.openflow.controller.OpenFlowSwitch;
import org.onosproject.openflow.controller.PacketListener;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.osgi.service.component.annotations.Reference;
import org.projectfloodlight.openflow.types.OFBufferId;
import org.projectfloodlight.openflow.types.OFPort;

/** Carries packets between ONOS and the switches. */
@Component(
        immediate = true,
        service = {})
public final class Packets extends AbstractProvider implements PacketProvider, PacketListener {
    private final OpenFlowController controller;
    private final PacketProviderRegistry registry;
    private final PacketProviderService core;

    @Activate
    public Packets(@Reference OpenFlowController controller, @Reference PacketProviderRegistry registry) {
        super(SwitchProvider.ID);
        this.controller = controller;
        this.registry = registry;
        core = registry.register(this);
        controller.addPacketListener(0, this);
    }

    @Deactivate
    void deactivate() {
        controller.removePacketListener(this);
        registry.unregister(this);
    }

    /** As on stock ONOS, only the outputs count, and the buffer's whole array is sent. */
    @Override
    @SuppressWarnings("ByteBufferBackingArray")
    public void emit(OutboundPacket packet) {
        OpenFlowSwitch device =
                controller.getSwitch(Dpid.dpid(packet.sendThrough().uri()));
        if (device == null) {
            return;
        }
        for (Instruction instruction : packet.treatment().allInstructions()) {
            if (instruction instanceof Instructions.OutputInstruction output) {
                device.sendMsg(device.factory()
                        .buildPacketOut()
                        .setBufferId(OFBufferId.NO_BUFFER)
                        .setInPort(packet.inPort() == null ? OFPort.CONTROLLER : Wire.port(packet.inPort()))
                        .setActions(List.of(Actions.output(device.factory(), output.port())))
                        .setData(packet.data().array())
                        .build());
            }
        }
    }

    @Override
    public void handlePacket(OpenFlowPacketContext packet) {
        ConnectPoint from = new ConnectPoint(Wire.device(packet.dpid()), PortNumber.portNumber(packet.inPort()));
        ByteBuffer frame = ByteBuffer.wrap(packet.unparsed());
        InboundPacket in = new DefaultInboundPacket(from, packet.parsed(), frame, packet.cookie());
        OutboundPacket out = new DefaultOutboundPacket(from.deviceId(), null, frame.duplicate());
        core.processPacket(new DefaultPacketContext(System.currentTimeMillis(), in, out, packet.isHandled()) {
            @Override
            public void send() {
                if (!block()) {
                    emit(new DefaultOutboundPacket(
                            from.deviceId(), treatmentBuilder().build(), out.data(), from.port()));
                }
            }
        });
    }
}
