package org.pimfabric.router.core;

import static java.util.Objects.requireNonNull;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.StaticRoute;
import org.pimfabric.router.view.RpfView;

/** The MRIB's answer for one address: RFC 7761's RPF_interface, MRIB.next_hop, NBR, MRIB.pref and MRIB.metric. */
@AutoValue
public abstract class Rpf {
    public static final long INFINITE_PREFERENCE = 0x7fff_ffffL;
    public static final long INFINITE_METRIC = 0xffff_ffffL;
    public static final Rpf NO_ROUTE =
            new AutoValue_Rpf(RpfView.Kind.NO_ROUTE, null, null, null, null, INFINITE_PREFERENCE, INFINITE_METRIC);
    static final Rpf LOCAL = new AutoValue_Rpf(RpfView.Kind.LOCAL, null, null, null, null, 0, 0);

    public abstract RpfView.Kind kind();

    public abstract @Nullable Prefix route();

    /** Null without a route, and while it is not known which of a subnet's interfaces has the next hop. */
    public abstract @Nullable Interface iface();

    /** For a connected address, that address. */
    public abstract @Nullable Address nextHop();

    /** The PIM neighbour that owns the next hop. */
    public abstract @Nullable Neighbor neighbor();

    public abstract long preference();

    public abstract long metric();

    static Rpf connected(Prefix subnet, @Nullable Interface on, Address host) {
        return new AutoValue_Rpf(RpfView.Kind.CONNECTED, subnet, on, host, ownerOf(host, on), 0, 0);
    }

    static Rpf routed(StaticRoute route, @Nullable Interface on) {
        return new AutoValue_Rpf(
                RpfView.Kind.ROUTED,
                route.prefix(),
                on,
                route.nextHop(),
                ownerOf(route.nextHop(), on),
                route.preference(),
                route.metric());
    }

    private static @Nullable Neighbor ownerOf(Address address, @Nullable Interface on) {
        return on == null ? null : on.neighbors().owning(address);
    }

    /** Returns whether the address is connected, and an interface is one of the ports of its subnet. */
    public final boolean mayGoBy(Interface port) {
        return isConnected() && port.isUp() && (port == iface() || isOnLinkOf(port.config()));
    }

    final boolean isOnLinkOf(InterfaceConfig port) {
        return port.addresses().stream().anyMatch(each -> each.subnet().equals(route()))
                || port.localSources().stream().anyMatch(each -> each.equals(route()));
    }

    /** Returns the way to the same connected address by another port, or by none. */
    public final Rpf by(@Nullable Interface port) {
        return port == iface() ? this : connected(requireNonNull(route()), port, requireNonNull(nextHop()));
    }

    public final boolean isConnected() {
        return kind() == RpfView.Kind.CONNECTED;
    }

    /** Returns whether the address is one of the router's own. */
    public final boolean isLocal() {
        return kind() == RpfView.Kind.LOCAL;
    }

    public final RpfView view() {
        Interface on = iface();
        Neighbor neighbor = neighbor();
        return RpfView.of(
                kind(),
                route(),
                on == null ? null : on.name(),
                isConnected() ? null : nextHop(),
                neighbor == null ? null : neighbor.address(),
                preference(),
                metric());
    }
}
