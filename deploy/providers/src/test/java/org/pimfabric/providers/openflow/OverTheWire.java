package org.pimfabric.providers.openflow;

import io.netty.buffer.ByteBuf;
import io.netty.buffer.Unpooled;
import org.onosproject.net.DeviceId;
import org.projectfloodlight.openflow.exceptions.OFParseError;
import org.projectfloodlight.openflow.protocol.OFMessage;

/** Turns messages into bytes and back, as a switch's connection would. */
final class OverTheWire {
    static final DeviceId SWITCH = DeviceId.deviceId("of:0000000000000001");

    private OverTheWire() {}

    static byte[] bytes(OFMessage message) {
        ByteBuf buffer = Unpooled.buffer();
        message.writeTo(buffer);
        return io.netty.buffer.ByteBufUtil.getBytes(buffer);
    }

    static <M extends OFMessage> M received(OFMessage message, Class<M> type) {
        try {
            return type.cast(Wire.FACTORY.getReader().readFrom(Unpooled.wrappedBuffer(bytes(message))));
        } catch (OFParseError e) {
            throw new AssertionError(e);
        }
    }
}
