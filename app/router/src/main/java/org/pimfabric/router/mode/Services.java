package org.pimfabric.router.mode;

import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.core.AssertMetric;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.HelloProtocol;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.JoinPruneQueue;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.membership.Membership;
import org.pimfabric.router.proxy.Proxy;
import org.pimfabric.router.rp.RpDiscovery;
import org.pimfabric.router.traffic.Forwarder;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.OifView;

/** The parts of one address family's router that a mode uses. */
public final class Services {
    public final Context context;
    public final Transmitter transmitter;
    public final HelloProtocol link;
    public final JoinPruneQueue joinPrunes;
    public final Forwarder forwarder;
    public final Membership membership;
    public final RpDiscovery rps;
    public final Proxy proxy;

    public Services(
            Context context,
            Transmitter transmitter,
            HelloProtocol link,
            Forwarder forwarder,
            Membership membership,
            RpDiscovery rps) {
        this.context = context;
        this.transmitter = transmitter;
        this.link = link;
        this.joinPrunes = new JoinPruneQueue(link);
        this.forwarder = forwarder;
        this.membership = membership;
        this.rps = rps;
        this.proxy = new Proxy(context, transmitter);
    }

    public GroupMode modeOf(Address group) {
        RouterConfig config = context.config();
        if (context.isSsm(group)) {
            return GroupMode.SSM;
        }
        boolean dense = Context.covers(config.denseGroups(), group)
                || context.isAutoRp(group)
                || (config.sparseDense() && rps.rp(group) == null);
        return dense ? GroupMode.DENSE : GroupMode.SPARSE;
    }

    /** Describes an interface that is listed because of its members; {@code source} is null if they want them all. */
    public OifView memberView(Interface on, @Nullable Address source, Address group, OifView.State state) {
        return OifView.of(
                on.name(),
                membership.reason(on, source, group),
                state,
                membership.uptime(on, group),
                membership.expires(on, source, group));
    }

    public void sendAssert(Interface on, Address source, Address group, AssertMetric metric) {
        link.send(on, Assert.of(source, group, metric.rpt(), metric.preference(), metric.metric()));
    }
}
