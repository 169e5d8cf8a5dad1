package org.pimfabric.packet.pim;

import com.google.auto.value.AutoValue;
import java.util.List;
import java.util.Optional;
import java.util.OptionalInt;
import java.util.OptionalLong;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.bytes.ByteWriter;
import org.pimfabric.packet.bytes.Bytes;

/** RFC 7761 4.9.2. Every option may be absent. */
@AutoValue
public abstract class Hello extends PimMessage {
    Hello() {}

    /** Starts a Hello with no options. */
    public static Builder builder() {
        return new AutoValue_Hello.Builder()
                .addresses(List.of())
                .bidirCapable(false)
                .unknownOptions(List.of());
    }

    public abstract OptionalInt holdtimeSeconds();

    public abstract Optional<LanPruneDelay> lanPruneDelay();

    /** Unsigned, 32 bits. */
    public abstract OptionalLong drPriority();

    /** Unsigned, 32 bits. */
    public abstract OptionalLong generationId();

    /** The secondary addresses of all Address List options. They may be of the other family: FRR sends such lists. */
    public abstract List<Address> addresses();

    /** Present, though perhaps 0, if the sender is State Refresh capable (RFC 3973 4.7.5.4). */
    public abstract OptionalInt stateRefreshIntervalSeconds();

    /** RFC 5015 3.7.4. */
    public abstract boolean bidirCapable();

    public abstract List<UnknownOption> unknownOptions();

    public abstract Builder toBuilder();

    @Override
    public final PimType type() {
        return PimType.HELLO;
    }

    @Override
    final void writeBody(ByteWriter out) {
        HelloOptions.write(this, out);
    }

    /** Sets a Hello's options. */
    @AutoValue.Builder
    public abstract static class Builder {
        Builder() {}

        public abstract Builder holdtimeSeconds(int seconds);

        public abstract Builder lanPruneDelay(LanPruneDelay delay);

        public abstract Builder drPriority(long priority);

        public abstract Builder generationId(long id);

        public abstract Builder addresses(List<Address> addresses);

        public abstract Builder stateRefreshIntervalSeconds(int seconds);

        public abstract Builder bidirCapable(boolean capable);

        public abstract Builder unknownOptions(List<UnknownOption> options);

        abstract List<Address> addresses();

        abstract List<UnknownOption> unknownOptions();

        abstract Hello autoBuild();

        public final Hello build() {
            return addresses(List.copyOf(addresses()))
                    .unknownOptions(List.copyOf(unknownOptions()))
                    .autoBuild();
        }
    }

    /** The LAN Prune Delay option. */
    @AutoValue
    public abstract static class LanPruneDelay {
        LanPruneDelay() {}

        public static LanPruneDelay of(
                boolean trackingSupport, int propagationDelayMillis, int overrideIntervalMillis) {
            return new AutoValue_Hello_LanPruneDelay(trackingSupport, propagationDelayMillis, overrideIntervalMillis);
        }

        /** The T bit: the sender can do without Join suppression. */
        public abstract boolean trackingSupport();

        public abstract int propagationDelayMillis();

        public abstract int overrideIntervalMillis();
    }

    /** An option that a router must ignore. */
    @AutoValue
    public abstract static class UnknownOption {
        UnknownOption() {}

        public static UnknownOption of(int type, byte[] value) {
            return new AutoValue_Hello_UnknownOption(type, Bytes.copyOf(value));
        }

        public abstract int type();

        public abstract Bytes value();
    }
}
