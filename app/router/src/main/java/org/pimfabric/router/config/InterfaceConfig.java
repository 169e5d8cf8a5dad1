package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;

/** One interface of the router: an edge port, with a VLAN if any. It runs each family that it has an address of. */
@AutoValue
public abstract class InterfaceConfig {
    /** Whether the interface faces a dense domain, and how sparse sources reach it (RFC 4601 Appendix A). */
    public enum Border {
        NONE,
        /** Every source is pulled with Join(*,*,RP). */
        WILDCARD,
        /** Only what static joins, members and Grafts on the interface ask for is pulled. */
        EXPLICIT
    }

    /** Unique in the router. */
    public abstract String name();

    public abstract Mac mac();

    /** The first IPv4 address is the primary one; for IPv6 it is the first link-local, or one derived from the MAC. */
    public abstract List<InterfaceAddress> addresses();

    public abstract int mtu();

    public abstract long helloPeriod();

    /** In whole seconds, as on the wire; null for 3.5 Hello periods. */
    public abstract @Nullable Integer helloHoldtimeSeconds();

    /** Unsigned, 32 bits. */
    public abstract long drPriority();

    public abstract int propagationDelay();

    public abstract int overrideInterval();

    public abstract MembershipConfig membership();

    public abstract List<StaticJoin> staticJoins();

    /** Groups that cross this interface in neither direction (RFC 2365). */
    public abstract List<Prefix> boundaries();

    /** A stream goes out only if it arrived with a TTL above this. */
    public abstract int ttlThreshold();

    /** Whether Bootstrap and Auto-RP messages stop here. */
    public abstract boolean bsrBorder();

    public abstract Border border();

    /** Whether the interface serves hosts only: it sends no PIM and accepts none. */
    public abstract boolean passive();

    /** Who may be a PIM neighbour; empty for anyone (RFC 7761 6.2). */
    public abstract List<Prefix> allowedNeighbors();

    /** The only groups that cross this interface, either way; empty for all. */
    public abstract List<Prefix> allowedGroups();

    /** The only sources whose data may come in here; empty for all. */
    public abstract List<Prefix> allowedSources();

    /** Streams that cross this interface in neither direction, whatever the rest of their group does. */
    public abstract List<StreamRange> sourceBoundaries();

    /** What routers here may join in sparse mode and SSM; empty for anything. */
    public abstract List<StreamRange> allowedJoins();

    /** What hosts here may ask for; empty for anything. */
    public abstract List<StreamRange> allowedReports();

    /** Whether the router asks for streams here as a host does (RFC 4605). Such an interface is passive, and no querier. */
    public abstract boolean proxy();

    /** Prefixes whose senders and receivers count as on this link, though they are not in its subnets. */
    public abstract List<Prefix> localSources();

    public abstract Builder toBuilder();

    public static Builder builder(String name, Mac mac, List<InterfaceAddress> addresses) {
        return new AutoValue_InterfaceConfig.Builder()
                .name(name)
                .mac(mac)
                .addresses(addresses)
                .mtu(1500)
                .helloPeriod(30_000)
                .drPriority(1)
                .propagationDelay(PimTimers.PROPAGATION_DELAY_DEFAULT)
                .overrideInterval(PimTimers.OVERRIDE_INTERVAL_DEFAULT)
                .membership(MembershipConfig.builder().build())
                .staticJoins(List.of())
                .boundaries(List.of())
                .ttlThreshold(0)
                .bsrBorder(false)
                .passive(false)
                .proxy(false)
                .localSources(List.of())
                .allowedNeighbors(List.of())
                .allowedGroups(List.of())
                .allowedSources(List.of())
                .sourceBoundaries(List.of())
                .allowedJoins(List.of())
                .allowedReports(List.of())
                .border(Border.NONE);
    }

    @AutoValue.Builder
    public abstract static class Builder {
        public abstract Builder name(String value);

        public abstract Builder mac(Mac value);

        public abstract Builder addresses(List<InterfaceAddress> value);

        public abstract Builder mtu(int value);

        public abstract Builder helloPeriod(long value);

        public abstract Builder helloHoldtimeSeconds(@Nullable Integer value);

        public abstract Builder drPriority(long value);

        public abstract Builder propagationDelay(int value);

        public abstract Builder overrideInterval(int value);

        public abstract Builder membership(MembershipConfig value);

        public abstract Builder staticJoins(List<StaticJoin> value);

        public abstract Builder boundaries(List<Prefix> value);

        public abstract Builder ttlThreshold(int value);

        public abstract Builder bsrBorder(boolean value);

        public abstract Builder border(Border value);

        public abstract Builder passive(boolean value);

        public abstract Builder allowedNeighbors(List<Prefix> value);

        public abstract Builder allowedGroups(List<Prefix> value);

        public abstract Builder allowedSources(List<Prefix> value);

        public abstract Builder sourceBoundaries(List<StreamRange> value);

        public abstract Builder allowedJoins(List<StreamRange> value);

        public abstract Builder allowedReports(List<StreamRange> value);

        public abstract Builder proxy(boolean value);

        public abstract Builder localSources(List<Prefix> value);

        abstract InterfaceConfig autoBuild();

        public final InterfaceConfig build() {
            InterfaceConfig given = autoBuild();
            return given.proxy()
                    ? given.toBuilder()
                            .passive(true)
                            .membership(given.membership().toBuilder()
                                    .enabled(false)
                                    .build())
                            .autoBuild()
                    : given;
        }
    }
}
