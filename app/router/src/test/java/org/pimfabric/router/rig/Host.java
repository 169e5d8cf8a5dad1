package org.pimfabric.router.rig;

import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.EthernetFrame;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;

/** An IGMPv3 or MLDv2 host. It answers queries at once for as long as it is a member. */
public final class Host extends Station {
    private final Map<Address, GroupRecord> filters = new LinkedHashMap<>();

    Host(Lan lan, String address) {
        super(lan, address);
    }

    public void joins(Address group) {
        joinsExcept(group);
    }

    /** Wants a group from every source but these. */
    public void joinsExcept(Address group, Address... unwanted) {
        filters.put(group, GroupRecord.of(RecordType.IS_EX, group, unwanted));
        sends(Report.of(GroupRecord.of(RecordType.TO_EX, group, unwanted)));
    }

    public void joins(Address source, Address group) {
        List<Address> sources = included(group);
        sources.add(source);
        filters.put(group, GroupRecord.of(RecordType.IS_IN, group, sources));
        sends(Report.of(GroupRecord.of(RecordType.ALLOW, group, source)));
    }

    /** Leaves a group. The router takes two seconds to find that nobody else wants it. */
    public void leaves(Address group) {
        filters.remove(group);
        sends(Report.of(GroupRecord.of(RecordType.TO_IN, group)));
    }

    public void leaves(Address source, Address group) {
        List<Address> sources = included(group);
        sources.remove(source);
        filters.compute(
                group, (key, old) -> sources.isEmpty() ? null : GroupRecord.of(RecordType.IS_IN, group, sources));
        sends(Report.of(GroupRecord.of(RecordType.BLOCK, group, source)));
    }

    public void sends(MembershipMessage message) {
        sends(MembershipCodec.encode(message, linkAddress()));
    }

    /** Sends one data packet of its own. Returns the links on which it left, once for each copy. */
    public List<Lan> sendsData(Address group) {
        return sendsData(address(), group);
    }

    private List<Address> included(Address group) {
        GroupRecord filter = filters.get(group);
        return new ArrayList<>(filter == null || filter.type() != RecordType.IS_IN ? List.of() : filter.sources());
    }

    @Override
    void hear(EthernetFrame frame, @Nullable Object message) {
        super.hear(frame, message);
        if (message instanceof Query query) {
            rig.clock.after(
                    0,
                    () -> List.copyOf(filters.values()).stream()
                            .filter(filter -> query.isGeneral() || query.group().equals(filter.group()))
                            .forEach(filter -> sends(Report.of(filter))));
        }
    }
}
