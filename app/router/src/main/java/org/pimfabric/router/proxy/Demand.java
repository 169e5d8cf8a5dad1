package org.pimfabric.router.proxy;

import java.util.Collection;
import org.pimfabric.packet.Address;
import org.pimfabric.router.core.Interface;

/** What the rest of the router wants to receive by an upstream interface. */
public interface Demand {
    boolean wantsAnySource(Interface upstream, Address group);

    boolean wantsByName(Interface upstream, Address source, Address group);

    /** Returns whether all who want any source of the group have excluded this one. */
    boolean excludes(Interface upstream, Address source, Address group);

    /** Returns the sources that hosts have named, to want or to exclude them. */
    Collection<Address> namedSources(Address group);
}
