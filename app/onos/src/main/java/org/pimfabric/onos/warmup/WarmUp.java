package org.pimfabric.onos.warmup;

import java.time.Duration;
import org.onlab.packet.DeserializationException;
import org.osgi.framework.BundleContext;
import org.osgi.framework.ServiceRegistration;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.annotations.Deactivate;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Rehearses bursts of joins when the app is activated, on a standby too. The real router does not wait for it. While it runs
 * it is registered as a service, by which the embedded ONOS knows to hold back its {@code ready} line.
 */
@Component(
        immediate = true,
        service = {})
public final class WarmUp {
    private static final Logger LOG = LoggerFactory.getLogger(WarmUp.class);

    /** Each round starts a new router, so that the paths of an empty one are compiled too. */
    private static final int ROUNDS = 8;

    private static final int STREAMS = 10_000;

    /** A slow machine starts no further round after this long. */
    private static final Duration LONGEST = Duration.ofSeconds(5);

    private final ServiceRegistration<WarmUp> running;
    private final Thread thread = new Thread(this::run, "pimfabric-warm-up");

    @Activate
    public WarmUp(BundleContext context) {
        running = context.registerService(WarmUp.class, this, null);
        thread.setDaemon(true);
        thread.start();
    }

    private void run() {
        long start = System.nanoTime();
        try {
            int rounds = 0;
            long joins = 0;
            while (rounds++ < ROUNDS && System.nanoTime() - start < LONGEST.toNanos() && !thread.isInterrupted()) {
                joins += new Rehearsal().play(STREAMS);
            }
            LOG.info(
                    "Warmed up with {} joins in {} ms",
                    joins,
                    Duration.ofNanos(System.nanoTime() - start).toMillis());
        } catch (DeserializationException | RuntimeException e) {
            LOG.warn("The warm-up failed, so the first joins will be slower", e);
        } finally {
            running.unregister();
        }
    }

    @Deactivate
    void deactivate() throws InterruptedException {
        thread.interrupt();
        thread.join();
    }
}
