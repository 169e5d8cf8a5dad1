package org.pimfabric.fabric.rules;

import com.google.auto.value.AutoValue;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;

/** The packets that a flow applies to. A null field matches anything. */
@AutoValue
public abstract class Match {
    public static final int IPV4 = 0x0800;
    public static final int ARP = 0x0806;
    public static final int IPV6 = 0x86dd;

    /** The VLAN of a frame that has no tag. */
    public static final int UNTAGGED = 0;

    /** Stands for a tag whose VLAN is 0. */
    public static final int PRIORITY_TAGGED = -1;

    public abstract @Nullable Long inPort();

    /** What an earlier table has noted of the packet. */
    public abstract @Nullable Long metadata();

    public abstract @Nullable Integer vlan();

    public abstract @Nullable Mac destinationMac();

    public abstract @Nullable Integer etherType();

    public abstract @Nullable Address source();

    public abstract @Nullable Prefix destination();

    /** For IPv6, what follows the extension headers; 44 in every fragment but the first. */
    public abstract @Nullable Integer protocol();

    public abstract @Nullable Integer icmpType();

    public abstract @Nullable Integer icmpCode();

    /** The target of an ARP packet or of a Neighbor Solicitation. */
    public abstract @Nullable Address target();

    public static Builder builder() {
        return new AutoValue_Match.Builder();
    }

    public abstract Builder toBuilder();

    public static int etherTypeOf(Family family) {
        return family == Family.IPV4 ? IPV4 : IPV6;
    }

    @Override
    public final String toString() {
        StringJoiner text = new StringJoiner(" ").setEmptyValue("any");
        Integer etherType = etherType();
        describe(text, "port", inPort());
        describe(text, "metadata", metadata());
        describe(text, "vlan", vlan());
        describe(text, "mac", destinationMac());
        describe(text, "type", etherType == null ? null : String.format("0x%04x", etherType));
        describe(text, "source", source());
        describe(text, "destination", destination());
        describe(text, "protocol", protocol());
        describe(text, "icmp", icmpType());
        describe(text, "code", icmpCode());
        describe(text, "target", target());
        return text.toString();
    }

    private static void describe(StringJoiner text, String name, @Nullable Object value) {
        if (value != null) {
            text.add(name + "=" + value);
        }
    }

    @AutoValue.Builder
    public abstract static class Builder {
        public abstract Builder inPort(Long value);

        public abstract Builder metadata(Long value);

        public abstract Builder vlan(Integer value);

        public abstract Builder destinationMac(Mac value);

        public abstract Builder etherType(Integer value);

        public abstract Builder source(Address value);

        public abstract Builder destination(Prefix value);

        public abstract Builder protocol(Integer value);

        public abstract Builder icmpType(Integer value);

        public abstract Builder icmpCode(Integer value);

        public abstract Builder target(@Nullable Address value);

        public abstract Match build();
    }
}
