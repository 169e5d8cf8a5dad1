package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.ip.AhKey;

/**
 * Which PIM must carry IPsec AH, and under which keys (RFC 5796). Where several of these cover a message, the first
 * decides. To change keys without loss, on every router in turn: add the new one last, move it first, drop the old.
 */
@AutoValue
public abstract class Authentication {
    public static Authentication of(List<String> interfaces, List<Prefix> peers, List<AhKey> keys) {
        if (keys.isEmpty() || keys.stream().map(AhKey::spi).distinct().count() < keys.size()) {
            throw new IllegalArgumentException(
                    "authentication needs at least one key, and each with an SPI of its own");
        }
        return new AutoValue_Authentication(List.copyOf(interfaces), List.copyOf(peers), List.copyOf(keys));
    }

    /** The names of the interfaces whose link-local PIM is covered: all but what {@link #peers} is for. */
    public abstract List<String> interfaces();

    /** The routers with which our Registers, Register-Stops and Candidate-RP-Advertisements are covered, both ways. */
    public abstract List<Prefix> peers();

    /** The first signs what we send. What we receive may be signed with any. */
    public abstract List<AhKey> keys();
}
