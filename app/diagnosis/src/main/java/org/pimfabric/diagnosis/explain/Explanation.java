package org.pimfabric.diagnosis.explain;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;

/** How a stream reaches an interface, or the first thing that stops it. */
@AutoValue
public abstract class Explanation {
    /** What is looked at, in order. */
    public enum Check {
        INTERFACE,
        GROUP,
        BOUNDARY,
        MEMBERSHIP,
        DR,
        ASSERT,
        RP,
        RPF,
        LIMITS,
        UPSTREAM,
        SWITCHES,
        TRAFFIC
    }

    /** The outcome. Scripts rely on these names; docs/diagnosis.md says what each means. */
    public enum Verdict {
        ARRIVES,
        NO_ADDRESS,
        INTERFACE_DOWN,
        LINK_LOCAL_GROUP,
        BOUNDARY,
        LIMIT_REACHED,
        NO_MEMBER,
        SSM_NEEDS_SOURCE,
        SOURCE_NOT_WANTED,
        PRUNED,
        NOT_DR,
        LOST_ASSERT,
        NO_RP,
        NO_ROUTE,
        INCOMING_INTERFACE,
        WRONG_INGRESS,
        SOURCE_FILTERED,
        SILENT_UPSTREAM,
        NOT_JOINED,
        GRAFT_UNANSWERED,
        PARTITIONED,
        LINK_FULL,
        TABLE_FULL,
        SWITCH_LACKS_ABILITY,
        RULE_PENDING,
        RULE_REFUSED,
        SILENT_SOURCE,
        TTL_TOO_LOW
    }

    /** One finding. */
    @AutoValue
    public abstract static class Step {
        Step() {}

        public abstract Check check();

        public abstract boolean ok();

        public abstract String text();

        static Step of(Check check, boolean ok, String text) {
            return new AutoValue_Explanation_Step(check, ok, text);
        }
    }

    Explanation() {}

    public abstract @Nullable Address source();

    public abstract @Nullable String interfaceName();

    public abstract Verdict verdict();

    public abstract String summary();

    /** What to do; null if the stream arrives. */
    public abstract @Nullable String advice();

    /** They end at the first that is not ok. */
    public abstract List<Step> steps();

    static Explanation of(
            @Nullable Address source,
            @Nullable String interfaceName,
            Verdict verdict,
            String summary,
            @Nullable String advice,
            List<Step> steps) {
        return new AutoValue_Explanation(source, interfaceName, verdict, summary, advice, steps);
    }

    public final boolean arrives() {
        return verdict() == Verdict.ARRIVES;
    }
}
