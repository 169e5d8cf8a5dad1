package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.router.forwarding.ForwardingEntry;

/** One multicast route: (S,G), (*,G) or (*,*,RP). */
@AutoValue
public abstract class RouteView {
    /** The upstream state: the first two are sparse mode's, the others dense mode's. */
    public enum Upstream {
        NOT_JOINED,
        JOINED,
        FORWARDING,
        PRUNED,
        ACK_PENDING
    }

    /** RFC 7761 4.4.1. */
    public enum Register {
        NO_INFO,
        JOIN,
        JOIN_PENDING,
        PRUNE
    }

    /** Null for (*,G) and (*,*,RP). */
    public abstract @Nullable Address source();

    /** For (*,*,RP), the lowest multicast address. */
    public abstract Address group();

    public abstract GroupMode mode();

    public abstract @Nullable Address rp();

    /** The letters of "show ip mroute": D, S, s, C, P, R, F, T, J and I. */
    public abstract String flags();

    public abstract long uptime();

    public abstract @Nullable Long expires();

    public abstract @Nullable String iif();

    /** RPF', which an Assert may have moved. */
    public abstract @Nullable Address rpfNeighbor();

    public abstract Upstream upstream();

    public abstract boolean sptBit();

    public abstract Register register();

    public abstract List<OifView> oifs();

    public abstract List<AssertView> asserts();

    /** What the switches were last asked to do. */
    public abstract @Nullable ForwardingEntry entry();

    /** On the iif, as far as punts and counters tell; null if none is known. */
    public abstract @Nullable Long sinceLastPacket();

    /** Where the stream has lately arrived and failed the RPF check. */
    public abstract List<String> wrongInterfaces();

    /** The highest TTL seen on the iif, or zero if no packet has reached the router. */
    public abstract int ttl();

    public abstract long packets();

    public abstract long packetsPerSecond();

    public abstract long bitsPerSecond();

    public static Builder builder() {
        return new AutoValue_RouteView.Builder()
                .sptBit(false)
                .register(Register.NO_INFO)
                .asserts(List.of())
                .wrongInterfaces(List.of())
                .ttl(0)
                .packets(0)
                .packetsPerSecond(0)
                .bitsPerSecond(0);
    }

    @AutoValue.Builder
    public abstract static class Builder {
        public abstract Builder source(@Nullable Address value);

        public abstract Builder group(Address value);

        public abstract Builder mode(GroupMode value);

        public abstract Builder rp(@Nullable Address value);

        public abstract Builder flags(String value);

        public abstract Builder uptime(long value);

        public abstract Builder expires(@Nullable Long value);

        public abstract Builder iif(@Nullable String value);

        public abstract Builder rpfNeighbor(@Nullable Address value);

        public abstract Builder upstream(Upstream value);

        public abstract Builder sptBit(boolean value);

        public abstract Builder register(Register value);

        public abstract Builder oifs(List<OifView> value);

        public abstract Builder asserts(List<AssertView> value);

        public abstract Builder entry(@Nullable ForwardingEntry value);

        public abstract Builder sinceLastPacket(@Nullable Long value);

        public abstract Builder wrongInterfaces(List<String> value);

        public abstract Builder ttl(int value);

        public abstract Builder packets(long value);

        public abstract Builder packetsPerSecond(long value);

        public abstract Builder bitsPerSecond(long value);

        public abstract RouteView build();
    }
}
