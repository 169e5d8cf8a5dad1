package org.pimfabric.diagnosis;

import java.util.concurrent.CancellationException;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.RejectedExecutionException;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.TimeoutException;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Supplier;
import org.pimfabric.api.UnavailableException;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.router.Router;
import org.pimfabric.router.view.RouterView;

/** Takes turns on the event loop, and waits for each. A turn should only take snapshots, and leave the JSON for later. */
final class Loop {
    static final long PATIENCE_SECONDS = 20;

    private final Backend backend;

    Loop(Backend backend) {
        this.backend = backend;
    }

    <T> T ask(BiFunction<RouterView, FabricView, T> question) {
        return turn(() -> question.apply(backend.router().view(), backend.fabric()));
    }

    void change(BiConsumer<Router, FabricView> change) {
        turn(() -> {
            change.accept(backend.router(), backend.fabric());
            return true;
        });
    }

    /** Returns what to add to a time on the router's clock to get milliseconds since 1970. */
    long clockOffset() {
        return turn(() -> System.currentTimeMillis() - backend.now());
    }

    private <T> T turn(Supplier<T> task) {
        try {
            CompletableFuture<T> answer = backend.onLoop(task);
            return answer.get(PATIENCE_SECONDS, TimeUnit.SECONDS);
        } catch (TimeoutException e) {
            throw new UnavailableException("The router has not answered in " + PATIENCE_SECONDS + " s.", e);
        } catch (RejectedExecutionException | CancellationException e) {
            throw stopping(e);
        } catch (InterruptedException e) {
            Thread.currentThread().interrupt();
            throw new UnavailableException("The request was interrupted.", e);
        } catch (ExecutionException e) {
            if (e.getCause() instanceof RejectedExecutionException) {
                throw stopping(e);
            }
            throw new IllegalStateException(e.getCause());
        }
    }

    private static UnavailableException stopping(Exception cause) {
        return new UnavailableException("The router is not running.", cause);
    }
}
