package org.pimfabric.bench;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import org.junit.jupiter.api.Test;

/** The benchmarks do the work that their rows name. Nothing here is timed. */
class WorkloadTest {
    @Test
    void eachMessageOfJoinsMakesRoutesAndGoesUpstreamAndARefreshDoesNeither() {
        TransitRouter router = new TransitRouter(1000);
        long before = router.framesSentUpstream();

        router.receive(Joins.frame(1000, Joins.PER_MESSAGE, true));
        router.receive(Joins.frame(1000, Joins.PER_MESSAGE, true));

        assertThat(router.framesSentUpstream()).isEqualTo(before + 1);
        router.requireRoutes(1000 + Joins.PER_MESSAGE);
        assertThatIllegalStateException().isThrownBy(() -> router.requireRoutes(1000));
    }

    @Test
    void theFailedLinkCarriesSomeTreesAndAllOfThemMove() {
        LinkFailure failure = LinkFailure.count(300);
        assertThat(failure.treesOnLink()).isBetween(1, 60).isEqualTo(failure.movedTrees());
        assertThat(failure.flows().getCount()).isEqualTo(LoadedFabric.SWITCHES);
    }
}
