package org.pimfabric.onos.engine;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.onos.engine.JoinBurst.LONGEST_HOLD_MILLIS;
import static org.pimfabric.onos.engine.JoinBurst.PAUSE_MILLIS;
import static org.pimfabric.onos.engine.JoinBurst.THRESHOLD;

import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

class JoinBurstTest {
    private static final ForwardingEntry ENTRY =
            ForwardingEntry.of(ForwardingEntry.Tree.SOURCE, "core", List.of("studio"), List.of(), false, List.of());

    private final List<SourceGroup> joined = new ArrayList<>();
    private final List<SourceGroup> planned = new ArrayList<>();
    private final JoinBurst burst = new JoinBurst((stream, entry) -> planned.add(stream));
    private long now = 1_000;

    private void join(int count, long millisApart) {
        for (int i = 0; i < count; i++) {
            now += millisApart;
            Address group = Address.parse("232.1." + joined.size() / 256 + "." + joined.size() % 256);
            joined.add(SourceGroup.of(Address.parse("192.0.2.9"), group));
            burst.add(joined.get(joined.size() - 1), ENTRY, now);
        }
    }

    @Test
    void aFewJoinsAreDueAtOnce() {
        join(THRESHOLD, 0);
        assertThat(burst.deadline()).isEqualTo(now);

        burst.release();

        assertThat(planned).isEqualTo(joined);
        assertThat(burst.deadline()).isEqualTo(Long.MAX_VALUE);
    }

    @Test
    void aBurstWaitsForAPauseAndKeepsItsOrder() {
        join(1_000, 0);
        assertThat(planned).isEmpty();
        assertThat(burst.deadline()).isEqualTo(now + PAUSE_MILLIS);

        burst.release();

        assertThat(planned).isEqualTo(joined);
    }

    @Test
    void aBurstThatNeverPausesIsPlannedAllTheSame() {
        join(THRESHOLD + 1, 0);
        long firstHeldAt = now;

        join((int) LONGEST_HOLD_MILLIS, 1);

        assertThat(burst.deadline()).isEqualTo(firstHeldAt + LONGEST_HOLD_MILLIS);
    }

    @Test
    void aStreamThatIsPrunedWhileItWaitsIsNeverPlanned() {
        join(THRESHOLD + 2, 0);

        burst.forget(joined.remove(THRESHOLD));
        burst.release();

        assertThat(planned).isEqualTo(joined);
    }
}
