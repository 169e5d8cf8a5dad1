package org.pimfabric.onos.services;

import org.jspecify.annotations.Nullable;
import org.pimfabric.config.Configuration;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** The use of one service, from when it appears. */
interface Attachment {
    /** Runs on the event loop, at the start and after each change. */
    void configure(Configuration configuration);

    /** Runs on the event loop. An entry of null means that the stream no longer goes anywhere. */
    default void streamChanged(SourceGroup stream, @Nullable ForwardingEntry entry) {}

    /** Takes back whatever has been put into the service. Blocks. */
    default void withdraw() {}

    /** Lets go of the service, and has the router forget what came from it. */
    void close();
}
