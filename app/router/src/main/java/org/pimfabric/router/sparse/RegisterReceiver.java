package org.pimfabric.router.sparse;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.packet.pim.RegisterStop;
import org.pimfabric.router.config.PimTimers;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.mode.Services;
import org.pimfabric.router.traffic.Datagram;
import org.pimfabric.router.view.GroupMode;

/** Registers at the RP (4.4.2, RFC 4610) and Register-Stops at the DR (4.4.1). */
final class RegisterReceiver {
    private final SparseMode mode;
    private final Services services;
    private final Context context;

    RegisterReceiver(SparseMode mode) {
        this.mode = mode;
        this.services = mode.services;
        this.context = services.context;
    }

    /** packet_arrives_on_rp_tunnel. An RP always desires the source tree, as every Register passes the controller. */
    void receive(Interface on, IpPacket outer, Register register) {
        Address group = register.group();
        if (!register.isNull() && !context.gate().admitsRegister(on)) {
            return;
        }
        if (!isData(register)) {

            context.counters().dropped(on, "register-of-unroutable-packet");
            return;
        }
        Address rp = services.modeOf(group) == GroupMode.SPARSE ? services.rps.rp(group) : null;
        boolean fromPeer = rp != null && mode.anycast.peers(rp).contains(outer.source());
        if (rp == null
                || !context.mrib().isLocal(rp)
                || !(fromPeer || outer.destination().equals(rp))
                || !context.policy().passes(on, group)) {
            context.counters().dropped(on, "register-but-not-rp");
            sendStop(outer, register);
            return;
        }
        if (!(fromPeer || context.policy().allowsRegisterSender(outer.source()))
                || !context.policy().acceptsData(on, register.source(), group)) {
            context.counters().dropped(on, "register-not-allowed");
            sendStop(outer, register);
            return;
        }
        SourceRoute route = mode.source(on, register.source(), group);
        if (route == null
                || isSecondBorderRouter(route, outer, register)
                || !context.gate().admitsState(route, on)) {

            sendStop(outer, register);
            return;
        }
        if (!fromPeer) {
            copyToPeers(rp, outer, register);
        }
        PimTimers timers = context.config().timers();
        long keepalive = timers.keepalivePeriod();
        if (route.data.sptBit() || route.inheritedOlist().isEmpty()) {
            sendStop(outer, register);
            // Erratum 5342: the longer of the two periods.
            keepalive = Math.max(keepalive, 3 * timers.registerSuppressionTime() + PimTimers.REGISTER_PROBE_TIME);
        }
        route.data.restartKeepalive(keepalive);
        route.data.registeredOn = on;
        if (!register.isNull()) {
            route.data.fromSharedTree(Datagram.decapsulated(register.packet().withTrafficClass(outer.trafficClass())));
        }
    }

    /** 6.2: only the RP, or an Anycast-RP peer, may stop our Registers. */
    void receive(Interface on, IpPacket outer, RegisterStop stop) {
        GroupRoute group = mode.existingGroup(stop.group());
        Address rp = group == null ? null : group.rp();
        if (group == null || rp == null || !context.gate().admitsGroup(on, stop.group())) {
            return;
        }
        if (!rp.equals(outer.source()) && !mode.anycast.peers(rp).contains(outer.source())) {
            context.counters().dropped(on, "register-stop-not-from-rp");
            return;
        }
        Address source = stop.source();
        SourceRoute named = group.existingSource(source);
        if (source.isUnspecified()) {
            group.sources().stream()
                    .filter(route -> route.passes(on))
                    .forEach(route -> route.receiveRegisterStop(outer.source()));
        } else if (named != null && context.gate().admitsMessage(named, on)) {
            named.receiveRegisterStop(outer.source());
        }
    }

    /** Returns whether the packet inside would have been forwarded had it come natively, as PIM, IGMP and MLD never are. */
    private boolean isData(Register register) {
        IpPacket packet = register.packet();
        return register.group().isRoutableGroup()
                && register.source().isUnicast()
                && !register.source().isLinkLocal()
                && !context.mrib().isLocal(register.source())
                && (register.isNull() || (packet.protocol() != IpProtocol.PIM && !MembershipCodec.carriedBy(packet)));
    }

    /** RFC 4601 4.4.2: of the border routers that register one source, the first is kept. */
    private boolean isSecondBorderRouter(SourceRoute route, IpPacket outer, Register register) {
        if (!register.border() || !context.config().borderBit()) {
            return false;
        }
        if (route.data.borderRouter == null) {
            route.data.borderRouter = outer.source();
        }
        return !route.data.borderRouter.equals(outer.source());
    }

    /** RFC 4610 4: the TTL is carried over, less this hop, so that sets which disagree cannot loop a Register. */
    private void copyToPeers(Address rp, IpPacket outer, Register register) {
        Address own = mode.anycast.ownAddress(rp);
        if (own != null && outer.ttl() > 1) {
            for (Address peer : mode.anycast.peers(rp)) {
                services.transmitter.sendRouted(own, peer, register, outer.ttl() - 1, outer.trafficClass());
            }
        }
    }

    private void sendStop(IpPacket outer, Register register) {
        Address rp = outer.destination();
        Address dr = outer.source();
        services.transmitter.sendRouted(
                rp,
                dr,
                RegisterStop.of(register.source(), register.group()),
                IpPacket.DEFAULT_TTL,
                IpPacket.NETWORK_CONTROL);
    }
}
