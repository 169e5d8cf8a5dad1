package org.pimfabric.providers.openflow;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class PollPacerTest {
    private final PollPacer pacer = new PollPacer();

    @Test
    void skipsTheRoundOfABurst() {
        pacer.wrote(250);
        assertThat(rounds(2)).containsExactly(false, true);
    }

    @Test
    void waitsFiveRoundsForAReply() {
        assertThat(rounds(7)).containsExactly(true, false, false, false, false, false, true);
        pacer.answered();
        assertThat(rounds(1)).containsExactly(true);
    }

    private List<Boolean> rounds(int count) {
        return Stream.generate(pacer::mayPoll).limit(count).toList();
    }
}
