package org.pimfabric.router.sparse;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.ip.Fragments;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.router.config.PimTimers;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Mrib;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.RouteView;

/**
 * 4.4.1: the DR's Register machine. There is one tunnel, to RP(G), unless we are ourselves an Anycast-RP, which
 * registers its own sources with each of its peers (RFC 4610).
 */
final class RegisterTunnels {
    private static final int IPV6_MINIMUM_MTU = 1280;
    private static final long TOO_BIG_INTERVAL = 1_000;

    /** One machine outside NoInfo. "RP changed" ends it and starts another in the Join state. */
    private final class Tunnel {
        final Address rp;
        final Timer registerStopTimer = route.context.timers().create(this::timerExpires);
        RouteView.Register state = RouteView.Register.JOIN;
        long nextTooBig = Long.MIN_VALUE;

        Tunnel(Address rp) {
            this.rp = rp;
            route.record(EventView.Kind.REGISTER, null, "registering with " + rp, "we are DR for an active source");
        }

        void suppress(String cause) {
            if (state == RouteView.Register.PRUNE) {
                return;
            }
            if (state == RouteView.Register.JOIN) {
                route.record(EventView.Kind.REGISTER, null, "stopped registering with " + rp, cause);
            }
            long suppression = route.context.config().timers().registerSuppressionTime();
            state = RouteView.Register.PRUNE;
            registerStopTimer.set(
                    route.context.between(suppression / 2, suppression * 3 / 2) - PimTimers.REGISTER_PROBE_TIME);
            route.touch();
        }

        void timerExpires() {
            if (state == RouteView.Register.PRUNE) {
                state = RouteView.Register.JOIN_PENDING;
                registerStopTimer.set(PimTimers.REGISTER_PROBE_TIME);
                send(Register.probe(route.source(), route.group.address), IpPacket.NETWORK_CONTROL);
            } else {
                state = RouteView.Register.JOIN;
                route.record(
                        EventView.Kind.REGISTER, null, "registering with " + rp, "no Register-Stop answered the probe");
                route.touch();
            }
        }

        void encapsulate(IpPacket original) {
            IpPacket packet = original.decremented();
            int mtu = transmitter().pathMtu(rp) - Register.overhead(packet.family());
            if (packet.family() == Family.IPV6
                    && packet.length() > Math.max(mtu, IPV6_MINIMUM_MTU)
                    && route.context.now() >= nextTooBig) {
                nextTooBig = route.context.now() + TOO_BIG_INTERVAL;
                transmitter().sendTooBig(original, Math.max(mtu, IPV6_MINIMUM_MTU));
            }
            // What may not be cut up itself still arrives, in a Register that is.
            List<IpPacket> pieces = Fragments.split(packet, mtu);
            for (IpPacket piece : pieces.isEmpty() ? List.of(packet) : pieces) {
                send(Register.of(piece), piece.trafficClass());
            }
        }

        void send(Register register, int trafficClass) {
            Address from = route.group.rpf().isLocal() ? route.mode.anycast.ownAddress(route.group.rp()) : ownAddress();
            boolean border = route.isExternal() && route.context.config().borderBit();
            if (from != null) {
                transmitter().sendRouted(from, rp, register.withBorder(border), IpPacket.DEFAULT_TTL, trafficClass);
            }
        }
    }

    private final SourceRoute route;
    private List<Tunnel> tunnels = List.of();

    RegisterTunnels(SourceRoute route) {
        this.route = route;
    }

    /** Returns the state of the tunnel that is nearest to Join. */
    RouteView.Register state() {
        return tunnels.stream()
                .map(tunnel -> tunnel.state)
                .min(Comparator.naturalOrder())
                .orElse(RouteView.Register.NO_INFO);
    }

    /** Takes the RP to register with, or null if we could not register. */
    void leadTo(@Nullable Address rp) {
        List<Address> targets = List.of();
        if (rp != null) {
            targets = route.group.rpf().isLocal() ? route.mode.anycast.peers(rp) : List.of(rp);
            targets = targets.stream().filter(this::mayRegisterWith).collect(Collectors.toList());
        }
        if (targets.isEmpty() && tunnels.isEmpty()) {
            return;
        }
        Map<Address, Tunnel> old = new LinkedHashMap<>();
        tunnels.forEach(tunnel -> old.put(tunnel.rp, tunnel));
        List<Tunnel> kept = new ArrayList<>();
        for (Address target : targets) {
            Tunnel existing = old.remove(target);
            kept.add(existing != null ? existing : new Tunnel(target));
        }
        old.values().forEach(tunnel -> tunnel.registerStopTimer.cancel());
        tunnels = List.copyOf(kept);
    }

    void receiveRegisterStop(Address sender) {
        for (Tunnel tunnel : tunnels) {
            if (tunnel.rp.equals(sender)) {
                tunnel.suppress("a Register-Stop");
            }
        }
    }

    void encapsulate(IpPacket packet) {
        Interface from = route.rpfInterface();
        if (!route.isRegistering() || from == null || !route.context.gate().admitsRegister(from)) {
            return;
        }
        for (Tunnel tunnel : tunnels) {
            if (tunnel.state == RouteView.Register.JOIN && packet.ttl() > ttlThresholdOf(tunnel)) {
                tunnel.encapsulate(packet);
            }
        }
    }

    /** Returns the lowest among the tunnels that take data, or zero. */
    int ttlThreshold() {
        return tunnels.stream()
                .filter(tunnel -> tunnel.state == RouteView.Register.JOIN)
                .mapToInt(this::ttlThresholdOf)
                .min()
                .orElse(0);
    }

    private int ttlThresholdOf(Tunnel tunnel) {
        Interface out = wayTo(tunnel.rp);
        return Math.max(1, out == null ? 0 : out.config().ttlThreshold());
    }

    private @Nullable Address ownAddress() {
        Mrib mrib = route.context.mrib();
        return route.context.config().registerSourceAddresses().stream()
                .filter(mrib::isLocal)
                .findFirst()
                .orElseGet(() -> mrib.reachableAddress(route.rpfInterface()));
    }

    /** A Register would carry the data across a boundary that native packets may not cross. */
    private boolean mayRegisterWith(Address rp) {
        Interface out = wayTo(rp);
        return out == null || (route.passes(out) && route.context.policy().carriesPim(out));
    }

    private @Nullable Interface wayTo(Address rp) {
        return (rp.equals(route.group.rp())
                        ? route.group.rpf()
                        : route.context.mrib().lookup(rp))
                .iface();
    }

    private Transmitter transmitter() {
        return route.mode.services.transmitter;
    }
}
