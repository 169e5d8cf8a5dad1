package org.pimfabric.packet.pim;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;

/** A Join/Prune (RFC 7761 4.9.5), or a Graft or Graft-Ack (RFC 3973 4.7.8, 4.7.9), which have the same format. */
@AutoValue
public abstract class JoinPrune extends PimMessage {
    /** The most group sets that one message can count. */
    public static final int MAX_GROUPS = 255;

    JoinPrune() {}

    public static JoinPrune of(Address upstream, int holdtimeSeconds, List<GroupSet> groups) {
        return create(PimType.JOIN_PRUNE, upstream, holdtimeSeconds, groups);
    }

    public static JoinPrune graft(Address upstream, List<GroupSet> groups) {
        return create(PimType.GRAFT, upstream, 0, groups);
    }

    private static JoinPrune create(PimType type, Address upstream, int holdtimeSeconds, List<GroupSet> groups) {
        return new AutoValue_JoinPrune(type, upstream, holdtimeSeconds, List.copyOf(groups));
    }

    /** The size of an IP packet that holds a message with no group set. Add each set's {@link GroupSet#size()}. */
    public static int emptyPacketSize(Family family) {
        return family.ipHeaderLength() + HEADER_LENGTH + EncodedUnicast.size(family) + 4;
    }

    @Override
    public abstract PimType type();

    /** The neighbour that the message is meant for. */
    public abstract Address upstream();

    public abstract int holdtimeSeconds();

    public abstract List<GroupSet> groups();

    /** The Graft-Ack that answers this Graft from {@code sender}. */
    public final JoinPrune acknowledgement(Address sender) {
        return create(PimType.GRAFT_ACK, sender, holdtimeSeconds(), groups());
    }

    static JoinPrune read(ByteReader in, Family family, PimType type) {
        Address upstream = EncodedUnicast.read(in, family, "upstream neighbour");
        in.skip(1, "reserved field");
        int count = in.u8("number of groups");
        int holdtime = in.u16("holdtime");
        List<GroupSet> groups = in.list(count, () -> GroupSet.read(in, family));
        // RFC 7761 4.9.5: of mixed families, process only the upstream neighbour's.
        groups.removeIf(set -> set.group().address().family() != family);
        return create(type, upstream, holdtime, groups);
    }

    @Override
    final void writeBody(ByteWriter out) {
        EncodedUnicast.write(out, upstream());
        out.u8(0).u8(groups().size()).u16(holdtimeSeconds());
        groups().forEach(set -> set.write(out));
    }

    /** The joins and prunes for one group, or for all groups in (*,*,RP). */
    @AutoValue
    public abstract static class GroupSet {
        GroupSet() {}

        public static GroupSet of(EncodedGroup group, List<EncodedSource> joins, List<EncodedSource> prunes) {
            return new AutoValue_JoinPrune_GroupSet(group, List.copyOf(joins), List.copyOf(prunes));
        }

        public static GroupSet of(Address group, List<EncodedSource> joins, List<EncodedSource> prunes) {
            return of(EncodedGroup.of(group), joins, prunes);
        }

        public static GroupSet joining(Address group, EncodedSource... joins) {
            return of(group, List.of(joins), List.of());
        }

        public static GroupSet pruning(Address group, EncodedSource... prunes) {
            return of(group, List.of(), List.of(prunes));
        }

        /** The size on the wire of a set with this many joins and prunes together. */
        public static int size(Family family, int sources) {
            return EncodedGroup.size(family) + 4 + sources * EncodedSource.size(family);
        }

        /** The size of this set on the wire. */
        public final int size() {
            return size(group().address().family(), joins().size() + prunes().size());
        }

        public abstract EncodedGroup group();

        public abstract List<EncodedSource> joins();

        public abstract List<EncodedSource> prunes();

        private static GroupSet read(ByteReader in, Family family) {
            EncodedGroup group = EncodedGroup.read(in);
            EncodedGroup.requireMulticast(group.address());
            int joinCount = in.u16("number of joins");
            int pruneCount = in.u16("number of prunes");
            return of(group, readSources(in, joinCount, family), readSources(in, pruneCount, family));
        }

        private static List<EncodedSource> readSources(ByteReader in, int count, Family family) {
            List<EncodedSource> sources = in.list(count, () -> EncodedSource.read(in));
            sources.removeIf(source -> source.address().family() != family);
            return sources;
        }

        private void write(ByteWriter out) {
            group().write(out);
            out.u16(joins().size()).u16(prunes().size());
            joins().forEach(source -> source.write(out));
            prunes().forEach(source -> source.write(out));
        }
    }
}
