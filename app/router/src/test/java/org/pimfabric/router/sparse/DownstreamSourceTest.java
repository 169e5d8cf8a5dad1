package org.pimfabric.router.sparse;

import static org.pimfabric.router.rig.Entry.join;

import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Peer;

/** RFC 7761 Figure 3. */
class DownstreamSourceTest extends DownstreamJoinTable {
    @Override
    Entry theJoin() {
        return join(source, group);
    }

    @Override
    Peer feeder() {
        return upstream;
    }
}
