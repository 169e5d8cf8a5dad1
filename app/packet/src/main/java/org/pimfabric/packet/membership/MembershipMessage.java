package org.pimfabric.packet.membership;

/** An IGMP or MLD message: a {@link Query}, a {@link Report}, an {@link OlderReport} or a {@link Leave}. */
public abstract class MembershipMessage {
    MembershipMessage() {}

    public abstract Version version();
}
