package org.pimfabric.router.core;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/**
 * Sources outside our subnets that no PIM router stands between: those in an interface's {@code localSources}, and
 * those behind a proxy. They count as directly connected. Unicast, and RPF toward an RP, still follow the routes.
 */
final class OnLinkSources {
    final InterfaceSet proxies;
    private final InterfaceSet withLocalSources;

    OnLinkSources(InterfaceSet all) {
        proxies = all.filter(on -> on.config().proxy());
        withLocalSources = all.filter(on -> !on.config().localSources().isEmpty());
    }

    /** The longest prefix wins, and a subnet wins a tie. Without any, the source is behind the first proxy. */
    Rpf towardSource(Address source, Rpf unicast) {
        if ((proxies.isEmpty() && withLocalSources.isEmpty()) || unicast.isLocal()) {
            return unicast;
        }
        Rpf best = unicast;
        for (Interface on : withLocalSources) {
            for (Prefix range : on.config().localSources()) {
                Prefix soFar = best.route();
                if (range.contains(source)
                        && (soFar == null || range.length() >= soFar.length() + (best.isConnected() ? 1 : 0))) {
                    best = Rpf.connected(range, on, source);
                }
            }
        }
        Prefix route = best.route();
        if (route == null && !proxies.isEmpty()) {
            return Rpf.connected(Prefix.of(source, 0), proxies.iterator().next(), source);
        }
        return route != null && !best.isConnected() && proxies.contains(best.iface())
                ? Rpf.connected(route, best.iface(), source)
                : best;
    }
}
