package org.pimfabric.router.sparse;

import org.pimfabric.router.core.Interface;
import org.pimfabric.router.dense.DenseTree;

/**
 * RFC 4601 Appendix A: one stream at the border. Dense mode runs it on the interfaces that face the dense domain, and
 * each mode is to the other a downstream receiver or a directly connected source.
 */
final class BorderState implements DenseTree.Host {
    final DenseTree tree;
    private final SourceRoute route;
    private boolean countedActive;

    BorderState(SourceRoute route) {
        this.route = route;
        this.tree = new DenseTree(route.mode.services, route.stream, route, route.data.traffic, this);
    }

    @Override
    public boolean isDenseOn(Interface on) {
        return on.facesDenseDomain();
    }

    @Override
    public boolean wantedElsewhere() {
        return route.isRegistering()
                || !route.inheritedOlist().filter(on -> !on.facesDenseDomain()).isEmpty();
    }

    /** A pruned external source sends us no data, yet the RP must go on hearing of it. */
    @Override
    public void sourceRefreshed() {
        route.data.restartKeepalive();
    }

    /** A Graft is an explicit request: with the Keepalive Timer running, JoinDesired(S,G) follows the olist. */
    @Override
    public void grafted() {
        if (!route.isExternal()) {
            route.data.restartKeepalive();
        }
    }

    void evaluate() {
        tree.evaluate();
        setActive(!tree.isIdle());
    }

    void clear() {
        tree.clear();
        setActive(false);
    }

    private void setActive(boolean active) {
        if (active != countedActive) {
            countedActive = active;
            route.group.countActiveSource(active ? 1 : -1);
        }
    }
}
