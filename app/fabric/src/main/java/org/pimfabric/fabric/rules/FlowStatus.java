package org.pimfabric.fabric.rules;

/** How far a flow has got, the best first. */
public enum FlowStatus {
    /** The switch has confirmed it. */
    INSTALLED,
    /** It is on its way, or waits for its turn. */
    PENDING,
    /** The switch refused it or did not answer. It is tried again. */
    FAILED
}
