package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;

/** The router-wide timers of RFC 7761 4.11 and RFC 3973 4.8. */
@AutoValue
public abstract class PimTimers {
    public static final int PROPAGATION_DELAY_DEFAULT = 500;
    public static final int OVERRIDE_INTERVAL_DEFAULT = 2_500;
    public static final long TRIGGERED_HELLO_DELAY = 5_000;
    public static final long ASSERT_TIME = 180_000;
    public static final long ASSERT_OVERRIDE_INTERVAL = 3_000;
    public static final long REGISTER_PROBE_TIME = 5_000;
    public static final long GRAFT_RETRY_PERIOD = 3_000;

    /** t_periodic. */
    public abstract long joinPrunePeriod();

    /** Keepalive_Period, and dense mode's SourceLifetime. */
    public abstract long keepalivePeriod();

    public abstract long registerSuppressionTime();

    /** The holdtime of dense-mode Prunes, and t_limit. */
    public abstract long pruneHoldtime();

    public abstract long stateRefreshInterval();

    public abstract Builder toBuilder();

    public static Builder builder() {
        return new AutoValue_PimTimers.Builder()
                .joinPrunePeriod(60_000)
                .keepalivePeriod(210_000)
                .registerSuppressionTime(60_000)
                .pruneHoldtime(210_000)
                .stateRefreshInterval(60_000);
    }

    @AutoValue.Builder
    public abstract static class Builder {
        public abstract Builder joinPrunePeriod(long value);

        public abstract Builder keepalivePeriod(long value);

        public abstract Builder registerSuppressionTime(long value);

        public abstract Builder pruneHoldtime(long value);

        public abstract Builder stateRefreshInterval(long value);

        public abstract PimTimers build();
    }
}
