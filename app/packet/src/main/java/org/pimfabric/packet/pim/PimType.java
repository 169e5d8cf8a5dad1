package org.pimfabric.packet.pim;

import java.util.Optional;
import org.pimfabric.packet.Address;

/** The PIM message types that we speak, in the order of their numbers. */
public enum PimType {
    HELLO(0, "hello"),
    REGISTER(1, "register"),
    REGISTER_STOP(2, "register-stop"),
    JOIN_PRUNE(3, "join-prune"),
    BOOTSTRAP(4, "bootstrap"),
    ASSERT(5, "assert"),
    GRAFT(6, "graft"),
    GRAFT_ACK(7, "graft-ack"),
    CANDIDATE_RP_ADVERTISEMENT(8, "candidate-rp-advertisement"),
    STATE_REFRESH(9, "state-refresh");

    private final int code;
    private final String label;

    PimType(int code, String label) {
        this.code = code;
        this.label = label;
    }

    public static Optional<PimType> ofCode(int code) {
        for (PimType type : values()) {
            if (type.code == code) {
                return Optional.of(type);
            }
        }
        return Optional.empty();
    }

    /** The number on the wire. */
    public int code() {
        return code;
    }

    /** The name in counters and in output, such as {@code join-prune}. */
    public String label() {
        return label;
    }

    /** Whether the message crosses routers on its way; all others stay on one link. */
    public boolean isRouted() {
        return this == REGISTER || this == REGISTER_STOP || this == CANDIDATE_RP_ADVERTISEMENT;
    }

    /** Whether a message of this type may be sent to this address. RFC 7761 4.9 has a router discard the others. */
    public boolean allowsDestination(Address destination) {
        boolean unicastOnly = isRouted() || this == GRAFT || this == GRAFT_ACK;
        if (destination.isMulticast()) {
            // RFC 3973 4.7.8 has a Graft unicast, but FRR multicasts it. It names its upstream neighbour all the same.
            return (!unicastOnly || this == GRAFT)
                    && destination.equals(destination.family().allPimRouters());
        }
        return unicastOnly || this == BOOTSTRAP; // RFC 5059 3.5.2
    }
}
