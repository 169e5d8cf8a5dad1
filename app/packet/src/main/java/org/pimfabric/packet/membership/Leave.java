package org.pimfabric.packet.membership;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Address;

/** An IGMPv2 Leave Group or MLDv1 Done message. */
@AutoValue
public abstract class Leave extends MembershipMessage {
    Leave() {}

    public static Leave of(Address group) {
        return new AutoValue_Leave(group);
    }

    public abstract Address group();

    @Override
    public final Version version() {
        return Version.V2;
    }
}
