package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;

/** What the hosts on one interface want of one group. */
@AutoValue
public abstract class MembershipView {
    public enum Origin {
        HOST,
        STATIC,
        SSM_MAPPING
    }

    public abstract String interfaceName();

    public abstract Address group();

    /** Whether the filter mode is EXCLUDE. */
    public abstract boolean anySource();

    /** Those wanted, or with {@link #anySource} those not wanted. */
    public abstract List<Address> sources();

    public abstract Origin origin();

    /** Of the oldest IGMP or MLD that a host speaks; zero for a static join. */
    public abstract int version();

    public abstract @Nullable Address lastReporter();

    /** The hosts that are known to want it. One that speaks IGMPv2 or MLDv1 may have kept quiet. */
    public abstract List<Address> hosts();

    public abstract long uptime();

    public abstract @Nullable Long expires();

    /** Set when the request has no effect, such as an SSM group without a source. */
    public abstract @Nullable String ignoredBecause();

    public static Builder builder() {
        return new AutoValue_MembershipView.Builder();
    }

    @AutoValue.Builder
    public abstract static class Builder {
        public abstract Builder interfaceName(String value);

        public abstract Builder group(Address value);

        public abstract Builder anySource(boolean value);

        public abstract Builder sources(List<Address> value);

        public abstract Builder origin(Origin value);

        public abstract Builder version(int value);

        public abstract Builder lastReporter(@Nullable Address value);

        public abstract Builder hosts(List<Address> value);

        public abstract Builder uptime(long value);

        public abstract Builder expires(@Nullable Long value);

        public abstract Builder ignoredBecause(@Nullable String value);

        public abstract MembershipView build();
    }
}
