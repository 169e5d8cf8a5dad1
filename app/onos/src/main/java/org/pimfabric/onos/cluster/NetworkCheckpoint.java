package org.pimfabric.onos.cluster;

import java.io.IOException;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.southbound.Loop;
import org.pimfabric.southbound.Refresher;
import org.pimfabric.southbound.topology.Network;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** Keeps what is believed of the switches and links where the next leader will find it. It belongs to the loop. */
final class NetworkCheckpoint {
    private static final Logger LOG = LoggerFactory.getLogger(NetworkCheckpoint.class);

    private final Consumer<String> writer;
    private final Refresher<String> writes;
    private volatile Network latest = Network.EMPTY;
    private volatile String stored = "";

    /** The writer may block. */
    NetworkCheckpoint(Loop loop, Consumer<String> writer) {
        this.writer = writer;
        writes = new Refresher<>(loop, this::write, written -> {});
    }

    /** Without a stored network, as after the first release, a leader waits until the switches have connected. */
    static Network load(@Nullable String text) {
        try {
            return text == null ? Network.EMPTY : NetworkJson.read(text);
        } catch (IOException | IllegalArgumentException e) {
            LOG.warn("The stored topology cannot be read, and must be discovered again: {}", e.getMessage());
            return Network.EMPTY;
        }
    }

    void record(Network network) {
        latest = network;
        writes.refresh();
    }

    private String write() {
        String text = NetworkJson.write(latest);
        if (!text.equals(stored)) {
            writer.accept(text);
            stored = text;
        }
        return text;
    }
}
