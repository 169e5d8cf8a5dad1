package org.pimfabric.simulator.onos;

/** The control connection of one switch. What is on its way when it breaks is lost. */
public final class Connection {
    private final Conditions conditions;
    private long number;
    private int outages;
    private boolean knownBroken;

    Connection(Conditions conditions) {
        this.conditions = conditions;
    }

    public boolean isOpen() {
        return outages == 0;
    }

    /** Changes whenever the connection breaks. */
    public long number() {
        return number;
    }

    /** Whether the switch has no master. If a connection only falls silent, ONOS goes on writing into it. */
    boolean isKnownBroken() {
        return !isOpen() && knownBroken;
    }

    /** Outages may overlap, and each needs its own {@link #restore}. */
    void cut() {
        if (outages++ == 0) {
            number++;
            knownBroken = conditions.random().nextBoolean();
        }
    }

    void restore() {
        outages--;
    }

    /** Runs something at the switch after a delay, if the connection lasts until then. */
    void send(long delay, Runnable arrival) {
        long sentOn = number;
        if (isOpen()) {
            conditions.wire().accept(delay, () -> {
                if (number == sentOn) {
                    arrival.run();
                }
            });
        }
    }
}
