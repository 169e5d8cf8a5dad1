package org.pimfabric.simulator.network;

/** The product has broken one of the simulator's invariants. */
public final class Violation extends RuntimeException {
    private static final long serialVersionUID = 1L;

    public Violation(String message) {
        super(message);
    }
}
