package org.pimfabric.router.core;

/**
 * The clock for timers that end state when nothing is heard. It stands still while the router cannot listen, so that
 * this time counts against nobody's holdtime. Its timers fire by way of one alarm on the router's own clock.
 */
public final class ListeningClock extends Timers implements Runnable {
    private final Timers router;
    private final Timer alarm;
    private int stops;
    private long stoppedAt;
    private long timeLost;

    public ListeningClock(Timers router) {
        super(router.now());
        this.router = router;
        alarm = router.create(this);
    }

    @Override
    public long now() {
        return (stops > 0 ? stoppedAt : router.now()) - timeLost;
    }

    /** The clock runs again once each stop has had its {@link #start}. */
    public void stop() {
        if (stops++ == 0) {
            stoppedAt = router.now();
            setAlarm();
        }
    }

    public void start() {
        if (--stops == 0) {
            timeLost += router.now() - stoppedAt;
            setAlarm();
        }
    }

    /** The alarm rings. */
    @Override
    public void run() {
        try {
            fireNext(now());
        } finally {
            setAlarm();
        }
    }

    @Override
    void schedule(Timer timer, long deadline) {
        super.schedule(timer, deadline);
        alarm.decreaseTo(timeUntil(deadline));
    }

    @Override
    void remove(Timer timer) {
        super.remove(timer);
        if (isEmpty()) {
            alarm.cancel();
        }
    }

    private void setAlarm() {
        if (!isEmpty()) {
            alarm.set(timeUntil(nextDeadline()));
        }
    }

    private long timeUntil(long deadline) {
        return stops > 0 || deadline == NEVER ? NEVER : deadline - now();
    }
}
