package org.pimfabric.packet.membership;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;

/** An IGMPv1, IGMPv2 or MLDv1 report: a join of one group, from all sources. */
@AutoValue
public abstract class OlderReport extends MembershipMessage {
    OlderReport() {}

    public static OlderReport of(Version version, Address group) {
        if (version == Version.V3 || (version == Version.V1 && group.family() == Family.IPV6)) {
            throw new IllegalArgumentException(version.label(group.family()) + " has no report of this form");
        }
        return new AutoValue_OlderReport(version, group);
    }

    @Override
    public abstract Version version();

    public abstract Address group();
}
