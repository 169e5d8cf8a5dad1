package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;

/** IGMP and MLD on one interface (RFC 9776 8, RFC 9777 9). */
@AutoValue
public abstract class MembershipConfig {
    public abstract boolean enabled();

    public abstract int igmpVersion();

    public abstract int mldVersion();

    public abstract int robustness();

    public abstract long queryInterval();

    public abstract long queryResponseInterval();

    public abstract long lastMemberQueryInterval();

    /** Whether the leave of the last host that wants a stream ends it at once, without a query (RFC 6636 3). */
    public abstract boolean immediateLeave();

    public abstract Builder toBuilder();

    public static Builder builder() {
        return new AutoValue_MembershipConfig.Builder()
                .enabled(true)
                .igmpVersion(3)
                .mldVersion(2)
                .robustness(2)
                .queryInterval(125_000)
                .queryResponseInterval(10_000)
                .lastMemberQueryInterval(1_000)
                .immediateLeave(false);
    }

    @AutoValue.Builder
    public abstract static class Builder {
        public abstract Builder enabled(boolean value);

        public abstract Builder igmpVersion(int value);

        public abstract Builder mldVersion(int value);

        public abstract Builder robustness(int value);

        public abstract Builder queryInterval(long value);

        public abstract Builder queryResponseInterval(long value);

        public abstract Builder lastMemberQueryInterval(long value);

        public abstract Builder immediateLeave(boolean value);

        public abstract MembershipConfig build();
    }
}
