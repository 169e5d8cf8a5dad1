package org.pimfabric.router.rp;

import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.function.Predicate;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.Bootstrap;
import org.pimfabric.packet.pim.CandidateRpAdvertisement;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.config.StaticRp;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.HelloProtocol;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Neighbor;
import org.pimfabric.router.core.RpInformant;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.view.BsrView;
import org.pimfabric.router.view.RpView;

/** RFC 7761's RP(G) for one address family. An embedded RP comes first (RFC 3956 7.1), then {@link RpTable} decides. */
public final class RpDiscovery {
    /** Hears when mappings have come, gone or changed, and not when they are only refreshed. */
    public interface Listener {
        /** Only groups in these ranges can have another RP now, and only these RPs can be new or gone. */
        void mappingsChanged(Set<Prefix> ranges, Set<Address> rps);
    }

    private final Context context;
    private final Listener listener;
    private final Mappings mappings;
    private final BootstrapProtocol bootstrap;
    private final AutoRpListener autoRp;
    private boolean embedded = true;

    public RpDiscovery(Context context, HelloProtocol link, Transmitter transmitter, Listener listener) {
        this.context = context;
        this.listener = listener;
        this.mappings = new Mappings(context, listener);
        this.bootstrap = new BootstrapProtocol(context, link, transmitter, mappings);
        this.autoRp = new AutoRpListener(context, mappings);
    }

    public void reconfigure() {
        RpConfig config = context.config().rp();
        List<Mapping> configured = new ArrayList<>();
        for (StaticRp rp : config.staticRps()) {
            for (Prefix groups : rp.groups()) {
                if (groups.family() == context.family() && rp.address().family() == context.family()) {
                    configured.add(Mapping.configured(groups, rp));
                }
            }
        }
        mappings.configure(configured);
        if (embedded != config.embeddedRp() && context.family() == Family.IPV6) {
            listener.mappingsChanged(Set.of(context.family().allGroups()), Set.of());
        }
        embedded = config.embeddedRp();
        bootstrap.reconfigure();
        autoRp.reconfigure();
        forget(informant -> informant.refusal() != null, "the configuration changed");
    }

    /** Forgets every BSR and RP that was learned from the network. */
    public void clear() {
        forget(informant -> true, "the operator cleared it");
    }

    /** Tells the domain that we are no longer a candidate RP or the BSR. Call it while the interfaces are still up. */
    public void shutDown() {
        bootstrap.stop();
        mappings.commit("the router shut down");
    }

    /** Returns null for a group that has no RP, as SSM and link-scope groups never do. */
    public @Nullable Address rp(Address group) {
        if (!canHaveRp(group)) {
            return null;
        }
        Address own = embeddedIn(group);
        if (own != null) {
            return own;
        }
        Mapping mapping = mappings.lookup(group);
        return mapping == null ? null : mapping.rp();
    }

    /** Returns the mapping that gives a group its RP. */
    public @Nullable RpView view(Address group) {
        if (!canHaveRp(group)) {
            return null;
        }
        Address own = embeddedIn(group);
        if (own != null) {
            return RpView.of(Prefix.of(group, EmbeddedRp.RANGE_LENGTH), own, RpView.Origin.EMBEDDED, 0, null, 0, null);
        }
        Mapping mapping = mappings.lookup(group);
        return mapping == null ? null : mappings.viewOf(mapping);
    }

    /** Returns every RP that is known, but for embedded ones, which are countless. */
    public Set<Address> rps() {
        return mappings.rps();
    }

    public List<RpView> views() {
        return mappings.views();
    }

    /** Returns the scopes in which a BSR has been heard or we are a candidate. */
    public List<BsrView> bsrs() {
        return bootstrap.zones().stream().filter(Zone::isActive).map(Zone::view).collect(Collectors.toList());
    }

    public void receive(Interface on, IpPacket packet, Bootstrap message) {
        bootstrap.receive(on, packet, message);
    }

    public void receive(Interface on, IpPacket packet, CandidateRpAdvertisement advertisement) {
        if (context.mrib().isLocal(packet.destination())) {
            bootstrap.receive(on, advertisement);
        } else {
            context.counters().dropped(on, "not-the-bsr");
        }
    }

    /** Takes a packet to Auto-RP's discovery group that has passed the RPF check. */
    public void receiveAutoRp(Interface on, IpPacket packet) {
        autoRp.receive(on, packet);
    }

    public void neighborStarted(Neighbor neighbor, Address previousDr) {
        bootstrap.neighborStarted(neighbor, previousDr);
    }

    private boolean canHaveRp(Address group) {
        return group.family() == context.family() && group.isRoutableGroup() && !context.isSsm(group);
    }

    private @Nullable Address embeddedIn(Address group) {
        return embedded ? EmbeddedRp.of(group) : null;
    }

    private void forget(Predicate<RpInformant> distrusted, String cause) {
        bootstrap.forget(distrusted, cause);
        autoRp.forget(distrusted);
        mappings.commit(cause);
    }
}
