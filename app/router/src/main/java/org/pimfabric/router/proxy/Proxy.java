package org.pimfabric.router.proxy;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.forwarding.SourceGroup;

/** Keeps what each proxy interface has asked for the same as what the router wants from it. */
public final class Proxy {
    private final Context context;
    private final Transmitter transmitter;
    private final Map<Interface, Upstream> upstreams = new LinkedHashMap<>();
    private final Set<Address> touchedGroups = new LinkedHashSet<>();
    private final Set<SourceGroup> touchedStreams = new LinkedHashSet<>();

    public Proxy(Context context, Transmitter transmitter) {
        this.context = context;
        this.transmitter = transmitter;
    }

    /** Must follow a change to the interfaces or their settings. Returns whether any is a proxy. */
    public boolean followInterfaces() {
        InterfaceSet proxies = context.mrib().proxies();
        List.copyOf(upstreams.keySet()).stream()
                .filter(on -> !proxies.contains(on))
                .forEach(on -> interfaceDown(on, true));
        for (Interface on : proxies) {
            touchedGroups.addAll(upstreams
                    .computeIfAbsent(on, added -> new Upstream(context, transmitter, on))
                    .groups());
        }
        return !upstreams.isEmpty();
    }

    public void interfaceDown(Interface on, boolean linkIsUp) {
        Upstream upstream = upstreams.remove(on);
        if (upstream != null) {
            upstream.stop(linkIsUp);
        }
    }

    /** Notes that the demand for a stream may have changed, or for a group if the source is null. */
    public void touch(@Nullable Address source, Address group) {
        if (upstreams.isEmpty()) {
            return;
        }
        if (source == null) {
            touchedGroups.add(group);
        } else {
            touchedStreams.add(SourceGroup.of(source, group));
        }
    }

    public void flush(Demand demand) {
        for (Upstream upstream : upstreams.values()) {
            touchedGroups.forEach(group -> upstream.follow(demand, null, group));
            touchedStreams.forEach(stream -> upstream.follow(demand, stream.source(), stream.group()));
            upstream.reportChanges();
        }
        touchedGroups.clear();
        touchedStreams.clear();
    }

    /** Other hosts' reports are not ours to act on. */
    public void receive(Interface on, IpPacket packet, MembershipMessage message) {
        Upstream upstream = upstreams.get(on);
        if (upstream == null || !(message instanceof Query)) {
            return;
        }
        if (packet.ttl() != 1) {
            context.counters().dropped(on, "membership-bad-ttl");
        } else if (on.family() == Family.IPV6 && !packet.source().isLinkLocal()) {
            context.counters().dropped(on, "membership-source-not-link-local");
        } else {
            upstream.receive((Query) message);
        }
    }

    /** Queries may have gone unheard, and reports unsent. */
    public void catchUp(Interface on) {
        Upstream upstream = upstreams.get(on);
        if (upstream != null) {
            upstream.reportEverything();
        }
    }
}
