package org.pimfabric.router;

import java.util.Collection;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.membership.Membership;
import org.pimfabric.router.mode.Services;
import org.pimfabric.router.proxy.Demand;
import org.pimfabric.router.sparse.SparseMode;

/** RFC 4605 4.1: the merged wishes of the hosts, and of the routers that have joined. */
final class ProxyDemand implements Demand {
    private final Context context;
    private final Membership membership;
    private final SparseMode sparse;

    ProxyDemand(Services services, SparseMode sparse) {
        this.context = services.context;
        this.membership = services.membership;
        this.sparse = sparse;
    }

    @Override
    public boolean wantsAnySource(Interface upstream, Address group) {
        return !askers(upstream, null, group).isEmpty() && context.policy().passes(upstream, group);
    }

    @Override
    public boolean wantsByName(Interface upstream, Address source, Address group) {
        return !askers(upstream, source, group).isEmpty()
                && context.policy().passes(upstream, source, group)
                && context.mrib().towardSource(source).iface() == upstream;
    }

    @Override
    public boolean excludes(Interface upstream, Address source, Address group) {
        InterfaceSet excluders = membership.exclude(source, group);
        return !excluders.isEmpty()
                && sparse.joins(null, group).isEmpty()
                && askers(upstream, null, group).minus(excluders).isEmpty();
    }

    @Override
    public Collection<Address> namedSources(Address group) {
        return membership.sourcesOf(group);
    }

    private InterfaceSet askers(Interface upstream, @Nullable Address source, Address group) {
        InterfaceSet members = source == null ? membership.include(group) : membership.include(source, group);
        return members.union(sparse.joins(source, group)).without(upstream);
    }
}
