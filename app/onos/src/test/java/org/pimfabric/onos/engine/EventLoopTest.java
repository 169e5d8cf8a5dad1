package org.pimfabric.onos.engine;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Optional;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(60)
class EventLoopTest {
    private final EventLoop loop = new EventLoop("test", () -> true);
    private final BlockingQueue<String> events = new LinkedBlockingQueue<>();

    @AfterEach
    void stop() throws InterruptedException {
        loop.stop();
    }

    @Test
    void flushesOnceAfterABatchThoughOneOfItsTasksThrows() throws InterruptedException {
        loop.afterEachBatch(() -> events.add("flush"));

        loop.execute(() -> {
            loop.execute(() -> {
                throw new StackOverflowError();
            });
            loop.execute(() -> events.add("next"));
        });

        assertThat(events.take()).isEqualTo("next");
        assertThat(events.take()).isEqualTo("flush");
    }

    @Test
    void goesOnWhileOffloadedWorkBlocksAndHearsOfItsFailure() throws InterruptedException {
        CompletableFuture<String> onos = new CompletableFuture<>();
        loop.offload(onos::get, (Optional<String> result) -> events.add(result.orElse("failed")));

        loop.execute(() -> events.add("meanwhile"));
        assertThat(events.take()).isEqualTo("meanwhile");

        onos.completeExceptionally(new IllegalStateException("no quorum"));
        assertThat(events.take()).isEqualTo("failed");
    }

    @Test
    void stoppingRunsWhatIsDueDropsTheTimersAndEndsTheThread() throws InterruptedException {
        CompletableFuture<Thread> thread = new CompletableFuture<>();
        loop.schedule(TimeUnit.HOURS.toMillis(1), () -> events.add("timer"));
        loop.execute(() -> thread.complete(Thread.currentThread()));

        loop.stop();
        loop.execute(() -> events.add("late"));

        thread.join().join();
        assertThat(events).isEmpty();
    }
}
