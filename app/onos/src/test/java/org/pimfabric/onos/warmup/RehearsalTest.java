package org.pimfabric.onos.warmup;

import static org.assertj.core.api.Assertions.assertThat;

import org.junit.jupiter.api.Test;
import org.onlab.packet.DeserializationException;

class RehearsalTest {
    /** A rehearsal whose joins were refused would warm up only the refusal. */
    @Test
    void takesEveryJoinAllTheWayToAForwardingEntry() throws DeserializationException {
        assertThat(new Rehearsal().play(1_500)).isEqualTo(1_500);
    }
}
