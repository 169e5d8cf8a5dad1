package org.pimfabric.router.forwarding;

import org.jspecify.annotations.Nullable;

/** Where the router's decisions go. It is called on the router's thread, and must not call the router back. */
public interface RouterOutput {
    /** Sends a whole Ethernet frame, which has no VLAN tag yet, out of an interface. */
    void send(String interfaceName, byte[] frame);

    /** Replaces a stream's entry; null removes it. Called only when the entry has changed. */
    void forward(SourceGroup stream, @Nullable ForwardingEntry entry);
}
