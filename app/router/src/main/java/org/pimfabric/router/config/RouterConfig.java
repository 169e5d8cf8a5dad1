package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** The whole configuration of the router, for both address families. */
@AutoValue
public abstract class RouterConfig {
    public abstract List<InterfaceConfig> interfaces();

    public abstract List<StaticRoute> routes();

    public abstract RpConfig rp();

    public abstract List<AnycastRp> anycastRps();

    public abstract List<Prefix> ssmGroups();

    public abstract List<SsmMapping> ssmMappings();

    public abstract List<Prefix> denseGroups();

    /** Whether a group runs in dense mode for as long as it has no RP. */
    public abstract boolean sparseDense();

    /** The longest match decides. Without one, a last hop joins the source tree on the first packet. */
    public abstract List<SptThreshold> sptThresholds();

    /** Whether Registers for a dense domain's sources carry RFC 4601's Border bit, and are judged by it. */
    public abstract boolean borderBit();

    /** Whether State Refresh (RFC 3973 4.5) is announced, originated and forwarded. */
    public abstract boolean stateRefresh();

    public abstract PimTimers timers();

    public abstract Limits limits();

    /** The DRs whose Registers we accept as RP; empty for all (RFC 7761 6.2). */
    public abstract List<Prefix> allowedRegisterSenders();

    /** Our own addresses that Registers are sent from, one for each family at most. Without one, the source's link's. */
    public abstract List<Address> registerSourceAddresses();

    /** Whether a Join(*,G) counts though it names another RP than ours. The tree still leads to ours. */
    public abstract boolean acceptJoinsToOtherRps();

    /** The PIM that must carry IPsec AH. */
    public abstract List<Authentication> authentications();

    public abstract Builder toBuilder();

    public static Builder builder() {
        return new AutoValue_RouterConfig.Builder()
                .interfaces(List.of())
                .routes(List.of())
                .rp(RpConfig.builder().build())
                .anycastRps(List.of())
                .ssmGroups(standardSsmGroups())
                .ssmMappings(List.of())
                .denseGroups(List.of())
                .sparseDense(false)
                .sptThresholds(List.of())
                .borderBit(false)
                .stateRefresh(true)
                .limits(Limits.builder().build())
                .allowedRegisterSenders(List.of())
                .registerSourceAddresses(List.of())
                .acceptJoinsToOtherRps(false)
                .authentications(List.of())
                .timers(PimTimers.builder().build());
    }

    /** RFC 7761 4.8: 232/8, and ff3x::/32 for every scope x. */
    public static List<Prefix> standardSsmGroups() {
        List<Prefix> ranges = new ArrayList<>(List.of(Prefix.parse("232.0.0.0/8")));
        for (int scope = 0; scope < 16; scope++) {
            ranges.add(Prefix.parse("ff3" + Integer.toHexString(scope) + "::/32"));
        }
        return List.copyOf(ranges);
    }

    @AutoValue.Builder
    public abstract static class Builder {
        public abstract Builder interfaces(List<InterfaceConfig> value);

        public abstract Builder routes(List<StaticRoute> value);

        public abstract Builder rp(RpConfig value);

        public abstract Builder anycastRps(List<AnycastRp> value);

        public abstract Builder ssmGroups(List<Prefix> value);

        public abstract Builder ssmMappings(List<SsmMapping> value);

        public abstract Builder denseGroups(List<Prefix> value);

        public abstract Builder sparseDense(boolean value);

        public abstract Builder sptThresholds(List<SptThreshold> value);

        public abstract Builder borderBit(boolean value);

        public abstract Builder stateRefresh(boolean value);

        public abstract Builder timers(PimTimers value);

        public abstract Builder limits(Limits value);

        public abstract Builder allowedRegisterSenders(List<Prefix> value);

        public abstract Builder authentications(List<Authentication> value);

        public abstract Builder registerSourceAddresses(List<Address> value);

        public abstract Builder acceptJoinsToOtherRps(boolean value);

        public abstract RouterConfig build();
    }
}
