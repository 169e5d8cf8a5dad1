package org.pimfabric.onos.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.atomic.AtomicLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.pimfabric.onos.engine.EventLoop;

@Timeout(60)
class LeaseTest {
    private final AtomicLong clock = new AtomicLong();
    private final Lease lease = new Lease(clock::get);
    private final EventLoop loop = new EventLoop("test", lease::await);
    private final BlockingQueue<String> done = new LinkedBlockingQueue<>();

    @Test
    void aLeaderThatWakesFromAPauseAndFindsItselfReplacedDoesNothingMore() throws InterruptedException {
        lease.confirmedAsOf(0);
        loop.execute(() -> done.add("before"));
        assertThat(done.take()).isEqualTo("before");

        clock.set(Lease.MILLIS);
        loop.execute(() -> done.add("send"));
        loop.offload(() -> done.add("program"), result -> {});
        lease.end();
        loop.stop();

        assertThat(done).isEmpty();
    }

    @Test
    void aLeaderThatIsConfirmedAgainCarriesOn() throws InterruptedException {
        clock.set(10_000);
        loop.execute(() -> done.add("held"));

        lease.confirmedAsOf(10_000 - Lease.MILLIS);
        assertThat(lease.isValid()).isFalse();
        lease.confirmedAsOf(10_000);

        assertThat(done.take()).isEqualTo("held");
        loop.stop();
    }
}
