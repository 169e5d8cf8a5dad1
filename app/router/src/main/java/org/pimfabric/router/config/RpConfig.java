package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.packet.Prefix;

/** Where group-to-RP mappings come from. Times are milliseconds. */
@AutoValue
public abstract class RpConfig {
    public abstract List<StaticRp> staticRps();

    /** Whether Bootstrap messages are accepted and forwarded. Without that, no candidacy has any effect. */
    public abstract boolean bsr();

    public abstract List<CandidateRp> candidateRps();

    /** At most one for each family and scope. */
    public abstract List<CandidateBsr> candidateBsrs();

    /** RFC 5059's BS_Period, which must be the same throughout the domain. Its other intervals follow from it. */
    public abstract long bootstrapPeriod();

    /** Whether a new neighbour gets the RP-set by unicast too, as routers older than RFC 5059 expect. */
    public abstract boolean unicastBootstrap();

    /** Whether Auto-RP's mappings are used, and its two groups flooded. */
    public abstract boolean autoRp();

    /** Whether groups in ff70::/12 name their own RP (RFC 3956). */
    public abstract boolean embeddedRp();

    /** The BSRs whose messages we accept and forward; empty for all. */
    public abstract List<Prefix> allowedBsrs();

    /** The RPs whose advertisements we accept as BSR; empty for all. */
    public abstract List<Prefix> allowedCandidateRps();

    /** The Auto-RP mapping agents whose messages we accept and forward; empty for all. */
    public abstract List<Prefix> allowedAutoRpAgents();

    public abstract Builder toBuilder();

    public static Builder builder() {
        return new AutoValue_RpConfig.Builder()
                .staticRps(List.of())
                .bsr(true)
                .candidateRps(List.of())
                .candidateBsrs(List.of())
                .bootstrapPeriod(60_000)
                .unicastBootstrap(false)
                .autoRp(true)
                .embeddedRp(true)
                .allowedBsrs(List.of())
                .allowedCandidateRps(List.of())
                .allowedAutoRpAgents(List.of());
    }

    @AutoValue.Builder
    public abstract static class Builder {
        public abstract Builder staticRps(List<StaticRp> value);

        public abstract Builder bsr(boolean value);

        public abstract Builder candidateRps(List<CandidateRp> value);

        public abstract Builder candidateBsrs(List<CandidateBsr> value);

        public abstract Builder bootstrapPeriod(long value);

        public abstract Builder unicastBootstrap(boolean value);

        public abstract Builder autoRp(boolean value);

        public abstract Builder embeddedRp(boolean value);

        public abstract Builder allowedBsrs(List<Prefix> value);

        public abstract Builder allowedCandidateRps(List<Prefix> value);

        public abstract Builder allowedAutoRpAgents(List<Prefix> value);

        public abstract RpConfig build();
    }
}
