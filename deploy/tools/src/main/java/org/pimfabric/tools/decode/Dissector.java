package org.pimfabric.tools.decode;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import java.util.function.Consumer;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.Checksum;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.ip.Reassembler;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.tools.capture.CapturedFrame;
import org.pimfabric.tools.capture.LinkLayer;

/** Turns captured IP packets into one JSON object for each PIM, IGMP or MLD message, sound or not. */
final class Dissector {
    private final Consumer<ObjectNode> output;
    private final Reassembler<Origin> reassembler = new Reassembler<>(
            (fragment, origin) -> report(origin, fragment, Decoded.failure(Reason.FRAGMENT, "fragments are missing")));
    private long messages;

    Dissector(Consumer<ObjectNode> output) {
        this.output = output;
    }

    void accept(CapturedFrame frame, LinkLayer.Payload payload) {
        Origin origin = new Origin(frame.number(), frame.time(), payload.vlans());
        byte[] bytes = withOffloadedChecksum(payload.ip().toArray());
        Decoded<IpPacket> packet = IpPacket.decode(bytes);
        if (!packet.isOk()) {
            reportDamaged(origin, bytes, frame.isCut() && packet.reason() == Reason.TRUNCATED ? cut(frame) : packet);
        } else if (!packet.value().isFragment()) {
            report(origin, packet.value(), packet);
        } else if (mayHoldMessage(packet.value())) {
            reassembler
                    .add(
                            packet.value(),
                            origin,
                            frame.time().map(Instant::toEpochMilli).orElse(0L))
                    .ifPresent(whole -> report(origin, whole.toOptional().orElse(packet.value()), whole));
        }
    }

    /** Reports the messages whose fragments never all came. */
    void finish() {
        reassembler.expire(Long.MAX_VALUE);
    }

    long messages() {
        return messages;
    }

    /** A capture on the sending host shows an IPv4 header checksum of zero where the network card fills it in. */
    private static byte[] withOffloadedChecksum(byte[] ip) {
        int offset = 10;
        int headerLength = ip.length > 0 && (ip[0] >> 4) == 4 ? (ip[0] & 0xf) * 4 : 0;
        if (headerLength > offset && headerLength <= ip.length && ip[offset] == 0 && ip[offset + 1] == 0) {
            Checksum.PLAIN.fill(ip, headerLength, offset);
        }
        return ip;
    }

    private static boolean mayHoldMessage(IpPacket fragment) {
        return List.of(IpProtocol.PIM, IpProtocol.IGMP, IpProtocol.ICMPV6, IpProtocol.AH)
                .contains(fragment.protocol());
    }

    private static Decoded<IpPacket> cut(CapturedFrame frame) {
        return Decoded.failure(
                Reason.TRUNCATED,
                "the capture kept only " + frame.bytes().length() + " of the frame's " + frame.lengthOnWire()
                        + " bytes");
    }

    private void reportDamaged(Origin origin, byte[] bytes, Decoded<IpPacket> failure) {
        Decoded<IpPacket> excerpt = IpPacket.decodeExcerpt(bytes);
        if (excerpt.isOk()) {
            report(origin, excerpt.value(), failure);
            return;
        }
        // Not even the IP header can be read, but its protocol field may be there.
        int version = bytes.length < 10 ? 0 : (bytes[0] >> 4) & 0xf;
        int protocol = version == 4 ? bytes[9] : version == 6 ? bytes[6] : -1;
        if (protocol == IpProtocol.PIM || (version == 4 && protocol == IpProtocol.IGMP)) {
            emit(origin.start(protocol == IpProtocol.PIM ? "pim" : "igmp"), failure);
        }
    }

    /** {@code headers} tells what the packet was, even when {@code packet} is a failure. */
    private void report(Origin origin, IpPacket headers, Decoded<IpPacket> packet) {
        if (headers.protocol() == IpProtocol.PIM) {
            reportPim(start(origin, "pim", headers, 0xf), packet);
        } else if (headers.protocol() == IpProtocol.AH && headers.firstPayloadByte() == IpProtocol.PIM) {
            reportSignedPim(origin, packet.then(AuthenticationHeader::decode));
        } else if (MembershipCodec.carriedBy(headers)) {
            Family family = headers.family();
            ObjectNode json = start(origin, family == Family.IPV4 ? "igmp" : "mld", headers, 0xff);
            emit(
                    json,
                    packet.then(MembershipCodec::decode)
                            .then(message -> Decoded.of(MembershipJson.add(json, message, family))));
        }
    }

    private void reportPim(ObjectNode json, Decoded<IpPacket> packet) {
        emit(json, packet.then(PimCodec::decode).then(message -> Decoded.of(PimJson.add(json, message))));
    }

    /** We have no keys, so the signature is named and not checked. */
    private void reportSignedPim(Origin origin, Decoded<AuthenticationHeader> header) {
        if (header.isOk()) {
            IpPacket inner = header.value().inner();
            reportPim(start(origin, "pim", inner, 0xf).put("spi", header.value().spi()), Decoded.of(inner));
        } else {
            emit(origin.start("pim"), header);
        }
    }

    private static ObjectNode start(Origin origin, String protocol, IpPacket packet, int typeMask) {
        ObjectNode json = origin.start(protocol);
        if (packet.firstPayloadByte() >= 0) {
            json.put("type", packet.firstPayloadByte() & typeMask);
        }
        return json.put("from", packet.source().toString())
                .put("to", packet.destination().toString())
                .put("ipTtl", packet.ttl())
                .put("routerAlert", packet.hasRouterAlert());
    }

    private void emit(ObjectNode json, Decoded<?> outcome) {
        if (!outcome.isOk() && outcome.reason() == Reason.UNSUPPORTED_TYPE) {
            json.put("ignored", outcome.detail());
        } else if (!outcome.isOk()) {
            json.put("error", outcome.toString());
        }
        messages++;
        output.accept(json);
    }

    private record Origin(long frame, Optional<Instant> time, List<Integer> vlans) {
        ObjectNode start(String protocol) {
            ObjectNode json = JsonNodeFactory.instance.objectNode().put("frame", frame);
            time.ifPresent(instant -> json.put("time", instant.toString()));
            if (!vlans.isEmpty()) {
                vlans.forEach(json.putArray("vlans")::add);
            }
            return json.put("protocol", protocol);
        }
    }
}
