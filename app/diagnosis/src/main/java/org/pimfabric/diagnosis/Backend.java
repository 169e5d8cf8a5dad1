package org.pimfabric.diagnosis;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.concurrent.CompletableFuture;
import java.util.function.Supplier;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.router.Router;

/** The running product, as diagnosis needs it. */
public interface Backend {
    /** Gives a task one turn on the event loop. Any thread may call. */
    <T> CompletableFuture<T> onLoop(Supplier<T> turn);

    /** Only within a turn. */
    Router router();

    /** The time on the router's clock. Only within a turn. */
    long now();

    /** Only within a turn. */
    FabricView fabric();

    /** Writes "apps"/"org.pimfabric"/"joins" to the network configuration. Any thread may call. */
    void storeJoins(JsonNode joins);
}
