package org.pimfabric.router.sparse;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.router.rig.Entry.joinAll;
import static org.pimfabric.router.rig.Entry.joinShared;

import org.junit.jupiter.api.Test;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Peer;

/** RFC 4601 Figure 6: (*,*,RP). */
class UpstreamRpTest extends UpstreamJoinTable {
    @Override
    Entry theJoin() {
        return joinAll(rp);
    }

    @Override
    Peer parent() {
        return rpNeighbor;
    }

    @Override
    Peer other() {
        return rpSibling;
    }

    @Override
    String rootPrefix() {
        return RPS;
    }

    @Test
    void joinsAGroupWhoseAssertAnotherRouterHasWon() {
        enterJoined();
        rpSibling.assertsShared(anySource, group, WORSE);
        assertThat(rpSibling.received()).containsExactly(joinShared(rp, group));
    }
}
