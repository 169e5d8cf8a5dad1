package org.pimfabric.packet.pim;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;

/** RFC 5059 4.2. */
@AutoValue
public abstract class CandidateRpAdvertisement extends PimMessage {
    /** The most ranges that one message can count. */
    public static final int MAX_GROUPS = 255;

    CandidateRpAdvertisement() {}

    public static CandidateRpAdvertisement of(
            Address rp, int priority, int holdtimeSeconds, List<EncodedGroup> groups) {
        return new AutoValue_CandidateRpAdvertisement(rp, priority, holdtimeSeconds, List.copyOf(groups));
    }

    /** The size of an IP packet that holds a message with no range. Add {@link EncodedGroup#size} for each. */
    public static int emptyPacketSize(Family family) {
        return family.ipHeaderLength() + HEADER_LENGTH + 4 + EncodedUnicast.size(family);
    }

    public abstract Address rp();

    /** Lower is better. */
    public abstract int priority();

    public abstract int holdtimeSeconds();

    /** The ranges as sent: they need not be multicast. Older routers send none to mean all groups. */
    public abstract List<EncodedGroup> groups();

    @Override
    public final PimType type() {
        return PimType.CANDIDATE_RP_ADVERTISEMENT;
    }

    static CandidateRpAdvertisement read(ByteReader in, Family family) {
        int count = in.u8("prefix count");
        int priority = in.u8("priority");
        int holdtime = in.u16("holdtime");
        Address rp = EncodedUnicast.read(in, family, "RP address");
        return of(rp, priority, holdtime, in.list(count, () -> EncodedGroup.read(in, family)));
    }

    @Override
    final void writeBody(ByteWriter out) {
        out.u8(groups().size()).u8(priority()).u16(holdtimeSeconds());
        EncodedUnicast.write(out, rp());
        groups().forEach(group -> group.write(out));
    }
}
