package org.pimfabric.router.view;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.forwarding.SourceGroup;

/** Questions about the router's state. Ask on the router's thread; the answers are immutable. */
public interface RouterView {
    List<InterfaceView> interfaces();

    List<NeighborView> neighbors();

    /**
     * Returns the memberships of the groups after {@code afterGroup}, in order of group, IPv4 first. It stops at the
     * end of the group that reaches {@code limit}, so a long table is read in short turns.
     */
    List<MembershipView> memberships(@Nullable Address afterGroup, int limit);

    List<MembershipView> membershipsOf(Address group);

    /**
     * Returns up to {@code limit} routes after an (S,G), in order of group, with (*,G) before its sources. A null
     * {@code afterSource} skips all of {@code afterGroup}, and the unspecified address only its (*,G).
     */
    List<RouteView> routes(@Nullable Address afterGroup, @Nullable Address afterSource, int limit);

    List<RouteView> routesOf(Address group);

    /** Returns (S,G), or (*,G) for a null source. */
    @Nullable
    RouteView route(@Nullable Address source, Address group);

    int routeCount();

    List<RpView> rps();

    List<BsrView> bsrs();

    /** Returns RP(G). */
    @Nullable
    RpView rpOf(Address group);

    GroupMode modeOf(Address group);

    RpfView rpf(Address target);

    /** As {@link #rpf}, for a stream: its source may count as on a link, or have been followed to another port. */
    RpfView towardSource(SourceGroup stream);

    List<CounterView> counters();

    List<LimitView> limits();

    /** Returns the journal's events after a sequence number, oldest first. */
    List<EventView> events(long afterSequence);
}
