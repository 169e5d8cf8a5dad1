package org.pimfabric.router.core;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TimersTest {
    @Test
    void firesInOrderWhateverIsRestartedOrCancelled() {
        Random random = new Random(7);
        Timers timers = new Timers(0);
        Map<Integer, Long> expected = new HashMap<>();
        List<Long> firedAt = new ArrayList<>();
        List<Timer> all = IntStream.range(0, 200)
                .mapToObj(index -> timers.create(() -> {
                    assertThat(expected.remove(index)).isEqualTo(timers.now());
                    firedAt.add(timers.now());
                }))
                .toList();
        for (int step = 0; step < 20_000; step++) {
            int index = random.nextInt(all.size());
            if (random.nextInt(4) == 0) {
                all.get(index).cancel();
                expected.remove(index);
            } else {
                long delay = random.nextInt(1_000);
                all.get(index).set(delay);
                expected.put(index, timers.now() + delay);
            }
            timers.advanceTo(timers.now() + random.nextInt(5));
            assertThat(timers.running()).isEqualTo(expected.size());
        }
        timers.advanceTo(timers.now() + 1_000);
        assertThat(expected).isEmpty();
        assertThat(firedAt).hasSizeGreaterThan(1_000).isSorted();
    }
}
