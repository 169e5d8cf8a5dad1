package org.pimfabric.simulator.onos;

/** One switch, its connection, and the stores that ONOS keeps for it and polls it against. */
public final class ManagedSwitch {
    private static final long FIRST_POLL = 1_000;
    private static final long FLOW_POLL_PERIOD = 5_000;
    private static final long GROUP_AND_METER_POLL_PERIOD = 10_000;

    final FlowStore flows;
    final GroupStore groups;
    final MeterStore meters;
    private final Conditions conditions;
    private final SwitchTables tables = new SwitchTables();
    private final Connection connection;

    ManagedSwitch(String device, Conditions conditions, PollListener listener) {
        this.conditions = conditions;
        connection = new Connection(conditions);
        flows = new FlowStore(conditions, connection, tables, listener);
        groups = new GroupStore(conditions, connection, tables, reading -> listener.bucketsRead(device, reading));
        meters = new MeterStore(connection, tables);
        startPolls();
    }

    public SwitchTables tables() {
        return tables;
    }

    public Connection connection() {
        return connection;
    }

    /** Outages may overlap, and each needs its own {@link #reconnect}. */
    public void disconnect() {
        connection.cut();
    }

    public void reconnect() {
        connection.restore();
        if (connection.isOpen()) {
            startPolls();
        }
    }

    /** Whether the switch holds just the rules of the stores, and their groups. */
    public boolean isInStep() {
        return groups.isInStep() && flows.isInStep();
    }

    private void startPolls() {
        repeat(FIRST_POLL, GROUP_AND_METER_POLL_PERIOD, () -> {
            meters.poll();
            groups.poll();
        });
        boolean counts = conditions.counterPeriod() > 0;
        repeat(
                conditions.random().nextLong(FLOW_POLL_PERIOD),
                counts ? conditions.counterPeriod() : FLOW_POLL_PERIOD,
                () -> {
                    flows.poll();
                    if (counts) {
                        flows.readCounters();
                    }
                });
    }

    /** Polls for as long as the present connection lasts. */
    private void repeat(long delay, long period, Runnable poll) {
        long number = connection.number();
        conditions.controller().schedule(delay, () -> {
            if (connection.number() == number) {
                poll.run();
                repeat(period, period, poll);
            }
        });
    }
}
