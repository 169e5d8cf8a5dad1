package org.pimfabric.simulator.network;

import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.Leave;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.OlderReport;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.packet.membership.Version;
import org.pimfabric.router.forwarding.SourceGroup;

/** A host that joins groups with IGMP or MLD, answers queries, and sends streams. */
public final class Host extends Station {
    /** What the host wants of one group, and whether it says so in IGMPv2 or MLDv1. */
    private record Filter(boolean excludes, List<Address> sources, boolean older) {
        static final Filter NOTHING = new Filter(false, List.of(), false);

        boolean admits(Address source) {
            return excludes != sources.contains(source);
        }
    }

    private final Network network;
    private final String name;
    private final Map<Address, Filter> filters = new TreeMap<>();

    /** A stream goes on for as long as its token is the one here. */
    private final Map<Address, Object> sending = new TreeMap<>();

    Host(Network network, String name, Lan lan) {
        super(lan);
        this.network = network;
        this.name = name;
    }

    /** Wants a group from every source but these. */
    public void joins(Address group, Address... except) {
        change(group, new Filter(true, List.of(except), false));
    }

    public void joinsOnly(Address group, List<Address> sources) {
        change(group, new Filter(false, List.copyOf(sources), false));
    }

    /** Joins as an IGMPv2 or MLDv1 host does. */
    public void joinsTheOlderWay(Address group) {
        change(group, new Filter(true, List.of(), true));
    }

    public void leaves(Address group) {
        change(group, Filter.NOTHING);
    }

    public Set<Address> groups() {
        return new TreeSet<>(filters.keySet());
    }

    public boolean wants(SourceGroup stream) {
        return filterOf(stream.group()).admits(stream.source());
    }

    /** Sends a packet now and then one each period, until {@link #stopsSending}. */
    public SourceGroup streams(Address group, long period) {
        SourceGroup stream = SourceGroup.of(address(group.family()), group);
        network.trace(this, () -> "starts " + stream);
        network.watch(stream);
        Object token = new Object();
        sending.put(group, token);
        sendEvery(period, stream, token);
        return stream;
    }

    public boolean isSending(Address group) {
        return sending.containsKey(group);
    }

    public void stopsSending(Address group) {
        network.trace(this, () -> "stops sending to " + group);
        sending.remove(group);
    }

    private void sendEvery(long period, SourceGroup stream, Object token) {
        if (token.equals(sending.get(stream.group()))) {
            send(network.census().issue(stream, network.now()));
            network.scheduler().after(period, () -> sendEvery(period, stream, token));
        }
    }

    private Filter filterOf(Address group) {
        return filters.getOrDefault(group, Filter.NOTHING);
    }

    /** RFC 9776 5.1, but a change of sources is sent as a change of mode would be, and nothing is repeated. */
    private void change(Address group, Filter wanted) {
        Filter before = filterOf(group);
        filters.compute(group, (key, old) -> wanted.equals(Filter.NOTHING) ? null : wanted);
        if (wanted.older()) {
            send(OlderReport.of(Version.V2, group), group);
        } else if (before.older() && wanted.equals(Filter.NOTHING)) {
            send(Leave.of(group), group);
        } else if (!before.excludes() && !wanted.excludes()) {
            List<Address> dropped = before.sources().stream()
                    .filter(each -> !wanted.admits(each))
                    .toList();
            send(
                    Report.of(
                            GroupRecord.of(RecordType.ALLOW, group, wanted.sources()),
                            GroupRecord.of(RecordType.BLOCK, group, dropped)),
                    group);
        } else {
            RecordType type = wanted.excludes() ? RecordType.TO_EX : RecordType.TO_IN;
            send(Report.of(GroupRecord.of(type, group, wanted.sources())), group);
        }
    }

    boolean listensTo(Frame frame) {
        return !filters.isEmpty() && (frame.message() instanceof Query || frame.data() != null);
    }

    @Override
    void hear(Frame frame) {
        IpPacket data = frame.data();
        if (data != null && filterOf(data.destination()).admits(data.source())) {
            network.census().tripOf(data).receivedBy.add(this);
        }
        if (frame.message() instanceof Query query) {
            for (Address group : filters.keySet()) {
                if (query.group().equals(query.isGeneral() ? group.family().unspecified() : group)) {
                    long delay = network.random().nextLong(query.maxResponseMillis() + 1);
                    network.scheduler().after(delay, () -> answer(query, group));
                }
            }
        }
    }

    /** RFC 9776 5.2. */
    private void answer(Query query, Address group) {
        Filter filter = filters.get(group);
        if (filter == null) {
            return;
        }
        List<Address> asked = query.sources().stream().filter(filter::admits).toList();
        if (filter.older()) {
            send(OlderReport.of(Version.V2, group), group);
        } else if (query.sources().isEmpty()) {
            RecordType type = filter.excludes() ? RecordType.IS_EX : RecordType.IS_IN;
            send(Report.of(GroupRecord.of(type, group, filter.sources())), group);
        } else if (!asked.isEmpty()) {
            send(Report.of(GroupRecord.of(RecordType.IS_IN, group, asked)), group);
        }
    }

    private void send(MembershipMessage message, Address group) {
        send(MembershipCodec.encode(message, linkAddress(group.family())));
    }

    private void send(IpPacket packet) {
        lan().carry(this, Frame.multicast(mac(), packet));
    }

    public String describe() {
        return name + " on " + lan() + ": wants " + filters + ", sends to " + sending.keySet();
    }

    @Override
    public String toString() {
        return name;
    }
}
