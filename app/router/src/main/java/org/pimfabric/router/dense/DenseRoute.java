package org.pimfabric.router.dense;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.Route;
import org.pimfabric.router.core.Rpf;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.traffic.Datagram;
import org.pimfabric.router.traffic.Traffic;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.GroupMode;
import org.pimfabric.router.view.RouteView;

/** One stream of a dense group, and its forwarding (4.2). */
final class DenseRoute extends Route implements DenseTree.Host, Traffic.Owner {
    final SourceGroup stream;
    final Traffic traffic;
    final DenseTree tree;
    private final DenseMode mode;

    DenseRoute(Gate.Permit permit, DenseMode mode, SourceGroup stream) {
        super(permit, mode.services.context);
        this.mode = mode;
        this.stream = stream;
        this.traffic = new Traffic(mode.services.forwarder, stream, this);
        this.tree = new DenseTree(mode.services, stream, this, traffic, this);
        watch(context.mrib(), stream.source());
        touch();
    }

    /** The datagram is null if only a counter has shown it. */
    void dataArrives(Interface on, @Nullable Datagram datagram) {
        traffic.locate(on, super.rpf());
        boolean accepted = on == tree.rpfInterface();
        traffic.seen(on, datagram == null ? 0 : datagram.packet().ttl(), accepted);
        if (!context.policy().acceptsData(on, stream.source(), stream.group())) {
            return;
        }
        tree.dataArrives(on);
        if (!accepted || datagram == null) {
            return;
        }
        if (datagram.missed()) {
            mode.services.forwarder.forward(datagram, tree.olist());
        }
        if (carriesMappings()) {
            mode.services.rps.receiveAutoRp(on, datagram.packet());
        }
    }

    @Override
    public Rpf rpf() {
        return traffic.towardSource(super.rpf());
    }

    @Override
    protected void evaluate() {
        tree.evaluate();
        mode.services.proxy.touch(stream.source(), stream.group());
        if (tree.isIdle() && traffic.isIdle()) {
            end();
            return;
        }
        // A pruned stream keeps its entry, so that the ingress switch drops whatever still comes.
        Interface iif = tree.rpfInterface();
        traffic.publish(
                ForwardingEntry.Tree.DENSE,
                iif,
                tree.olist(),
                on -> (on == iif && carriesMappings()) || tree.dataMatters(on));
    }

    @Override
    public boolean passes(Interface on) {
        return context.policy().passes(on, stream.source(), stream.group());
    }

    @Override
    protected boolean isHeldBy(Interface on) {
        return traffic.arrivesOn(on) || tree.hasStateOn(on);
    }

    void end() {
        tree.clear();
        traffic.clear();
        retire();
        mode.remove(this);
    }

    @Override
    public boolean isDenseOn(Interface on) {
        return true;
    }

    @Override
    public boolean wantedElsewhere() {
        return carriesMappings() || traffic.inheritsReceivers();
    }

    /** The router itself listens to Auto-RP's mappings. */
    private boolean carriesMappings() {
        return stream.group().equals(AutoRpMessage.DISCOVERY_GROUP) && context.isAutoRp(stream.group());
    }

    @Override
    public boolean tracksLiveness() {
        return tree.isRoot() || tree.isWanted();
    }

    @Override
    public void dataMayHavePassed() {
        tree.dataMayHavePassed();
    }

    @Override
    public void record(EventView.Kind kind, @Nullable Interface on, String change, String cause) {
        context.journal().record(kind, on, stream.source(), stream.group(), change, cause);
    }

    RouteView view() {
        Interface iif = tree.rpfInterface();
        RouteView.Builder view = RouteView.builder()
                .source(stream.source())
                .group(stream.group())
                .mode(GroupMode.DENSE)
                .flags("D" + (tree.members().isEmpty() ? "" : "C")
                        + (tree.olist().isEmpty() ? "P" : "") + "T")
                .uptime(uptime())
                .expires(tree.expiresIn())
                .iif(iif == null ? null : iif.name())
                .rpfNeighbor(tree.rpfPrime())
                .upstream(tree.upstream.state())
                .sptBit(true)
                .oifs(List.copyOf(tree.oifViews().values()))
                .asserts(tree.assertViews());
        traffic.describe(view, iif);
        return view.build();
    }
}
