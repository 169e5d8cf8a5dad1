package org.pimfabric.southbound.packets;

import org.onosproject.net.PortNumber;
import org.pimfabric.southbound.trial.TrialRequest;

/** What only the node that masters a switch can do. Calls for one switch take effect in their order, or not at all. */
public interface SwitchMaster {
    /** Sends a frame out of a port. */
    void emit(String device, PortNumber port, byte[] frame);

    /** Puts a switch through its trial, of which a {@link TrialReport} will tell. */
    void examine(TrialRequest request);
}
