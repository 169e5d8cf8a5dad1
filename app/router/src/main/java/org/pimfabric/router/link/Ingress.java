package org.pimfabric.router.link;

import java.util.Optional;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.Arp;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.packet.ip.Echo;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.packet.ip.Reassembler;
import org.pimfabric.packet.ip.TooBig;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.forwarding.Punt;

/** Checks, counts and sorts what arrives. */
final class Ingress {
    private final Context context;
    private final Wire.Listener listener;
    private final AddressResolution resolution;
    private final NextHops nextHops;
    private final UnicastRouting unicast;
    private final Authenticator authenticator;
    private final Pings pings;
    private final Reassembler<Interface> reassembler;
    private final Timer reassemblyTimer;

    Ingress(
            Context context,
            Wire.Listener listener,
            AddressResolution resolution,
            NextHops nextHops,
            UnicastRouting unicast,
            Authenticator authenticator,
            Pings pings) {
        this.context = context;
        this.listener = listener;
        this.resolution = resolution;
        this.nextHops = nextHops;
        this.unicast = unicast;
        this.authenticator = authenticator;
        this.pings = pings;
        this.reassembler =
                new Reassembler<>((fragment, on) -> Drop.FRAGMENTS_MISSING.count(context, on), Interface::name);
        this.reassemblyTimer = context.timers().create(this::expireFragments);
    }

    void receive(Interface on, byte[] bytes, Punt punt) {
        accept(on, EthernetFrame.decode(bytes)).ifPresent(frame -> receiveFrame(on, frame, punt));
    }

    private void receiveFrame(Interface on, EthernetFrame frame, Punt punt) {
        if (frame.source().isMulticast()) {
            Drop.BAD_SOURCE.count(context, on);
        } else if (isOurs(frame.source())) {
            Drop.OWN_FRAME.count(context, on);
        } else if (frame.vlan() != EthernetFrame.UNTAGGED) {
            Drop.NOT_FOR_US.count(context, on);
        } else if (frame.etherType() == EthernetFrame.etherTypeOf(context.family())) {
            accept(on, frame.ipPacket()).ifPresent(packet -> receiveIp(on, frame, packet, punt));
        } else if (frame.etherType() == EthernetFrame.ARP && context.family() == Family.IPV4) {
            accept(on, Arp.decode(frame.payload())).ifPresent(arp -> resolution.receive(on, arp));
        } else {
            Drop.NOT_FOR_US.count(context, on);
        }
    }

    private void receiveIp(Interface on, EthernetFrame frame, IpPacket packet, Punt punt) {
        Address destination = packet.destination();
        // Data may be signed too, and its later fragments cannot be told from those of signed PIM.
        boolean pim =
                destination.isRoutableGroup() ? packet.protocol() == IpProtocol.PIM : UnicastRouting.isPim(packet);
        boolean toOurMac = frame.destination().equals(on.config().mac());
        if (isOurs(on, packet.source()) && !(pim && !destination.isMulticast() && isAnycastRp(packet.source()))) {
            Drop.ADDRESS_CONFLICT.count(context, on);
        } else if (pim && !packet.source().isUnicast()) {
            Drop.BAD_SOURCE.count(context, on);
        } else if (destination.isRoutableGroup() && !pim && !MembershipCodec.carriedBy(packet)) {
            receiveData(on, frame.source(), packet, punt);
        } else if (destination.isMulticast()
                || (isOurs(on, destination) && (toOurMac || frame.destination().isMulticast()))) {
            whole(on, packet).ifPresent(control -> receiveControl(on, frame.source(), control));
        } else if (pim && toOurMac) {
            unicast.relay(on, packet);
        } else {
            Drop.NOT_FOR_US.count(context, on);
        }
    }

    private void receiveData(Interface on, Mac sender, IpPacket packet, Punt punt) {
        Address source = packet.source();
        // An IPv4 link-local source counts only where the operator has made its range a subnet.
        boolean confined = source.isLinkLocal() && (source.family() == Family.IPV6 || !on.isOnLink(source));
        if (!source.isUnicast() || confined) {
            Drop.BAD_SOURCE.count(context, on);
            return;
        }
        context.counters().received(on, Names.DATA);
        listener.data(on, sender, packet, punt);
    }

    private void receiveControl(Interface on, Mac sender, IpPacket packet) {
        if (packet.protocol() == IpProtocol.PIM) {
            if (authenticator.admitsUnsigned(on, packet)) {
                receivePim(on, sender, packet);
            }
        } else if (AuthenticationHeader.mayCarry(packet, IpProtocol.PIM)) {
            accept(on, AuthenticationHeader.decode(packet))
                    .filter(header -> authenticator.admits(on, header))
                    .ifPresent(header -> receivePim(on, sender, header.inner()));
        } else if (MembershipCodec.carriedBy(packet)) {
            accept(on, MembershipCodec.decode(packet)).ifPresent(message -> receiveMembership(on, packet, message));
        } else if (Ndp.carriedBy(packet)) {
            accept(on, Ndp.decode(packet)).ifPresent(ndp -> resolution.receive(on, sender, packet, ndp));
        } else if (TooBig.carriedBy(packet) && !packet.destination().isMulticast()) {
            accept(on, TooBig.decode(packet)).ifPresent(error -> unicast.receive(on, error));
        } else if (Echo.isRequest(packet) && !packet.destination().isMulticast()) {
            accept(on, Echo.replyTo(packet)).ifPresent(reply -> pings.answer(on, sender, reply));
        } else {
            Drop.NOT_FOR_US.count(context, on);
        }
    }

    private void receivePim(Interface on, Mac sender, IpPacket packet) {
        accept(on, PimCodec.decode(packet)).ifPresent(message -> receivePim(on, sender, packet, message));
    }

    private void receivePim(Interface on, Mac sender, IpPacket packet, PimMessage message) {
        if (!message.type().allowsDestination(packet.destination())) {
            Drop.BAD_DESTINATION.count(context, on);
            return;
        }
        // Multicast PIM is never forwarded, so its MAC is its sender's, and our first unicast to it need not wait.
        if (packet.destination().isMulticast()) {
            nextHops.learn(on, packet.source(), sender);
        }
        context.counters().received(on, Names.of(message));
        listener.pim(on, packet, message);
    }

    private void receiveMembership(Interface on, IpPacket packet, MembershipMessage message) {
        context.counters().received(on, Names.of(message));
        listener.membership(on, packet, message);
    }

    /** The packet itself, or the one that this fragment completes. */
    private Optional<IpPacket> whole(Interface on, IpPacket packet) {
        if (!packet.isFragment()) {
            return Optional.of(packet);
        }
        Optional<Decoded<IpPacket>> whole = reassembler.add(packet, on, context.now());
        expireFragments();
        return whole.flatMap(decoded -> accept(on, decoded));
    }

    private void expireFragments() {
        reassembler.expire(context.now());
        if (reassembler.isEmpty()) {
            reassemblyTimer.cancel();
        } else {
            reassemblyTimer.decreaseTo(Reassembler.TIMEOUT_MILLIS);
        }
    }

    /** The value, or nothing after counting why not. */
    private <T> Optional<T> accept(Interface on, Decoded<T> decoded) {
        if (!decoded.isOk()) {
            context.counters().dropped(on, decoded.reason().counterName());
        }
        return decoded.toOptional();
    }

    private boolean isOurs(Interface on, Address address) {
        return context.mrib().isLocal(address) || on.hasAddress(address);
    }

    /** RFC 4610: our peers send Register-Stops from this address too, and their way to a DR may lead through us. */
    private boolean isAnycastRp(Address address) {
        return context.config().anycastRps().stream()
                .anyMatch(set -> set.address().equals(address));
    }

    private boolean isOurs(Mac mac) {
        for (Interface each : context.interfaces().all()) {
            if (each.config().mac().equals(mac)) {
                return true;
            }
        }
        return false;
    }
}
