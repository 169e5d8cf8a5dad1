package org.pimfabric.fabric.rules;

/** How far a flow has got, the best first. */
public enum FlowStatus {
    /** It has been read back from the switch. */
    INSTALLED,

    /** The switch has taken it without an error, and has not been read since. */
    ACCEPTED,

    /** It is on its way, or waits for its turn. */
    PENDING,

    /** The switch refused it, did not answer, or does not hold it. It is tried again. */
    FAILED;

    /** Whether the next step of a change may rest on it. Reading it back takes seconds, which a repair cannot spare. */
    public boolean isConfirmed() {
        return this == INSTALLED || this == ACCEPTED;
    }
}
