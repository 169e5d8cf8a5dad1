package org.pimfabric.router.membership;

import java.util.ArrayList;
import java.util.List;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.BeforeEach;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.MembershipMessage;
import org.pimfabric.packet.membership.Query;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;
import org.pimfabric.router.Bench;
import org.pimfabric.router.config.MembershipConfig;
import org.pimfabric.router.rig.Sent;

/** Hosts and other routers on the left interface, two minutes after start-up. */
abstract class MembershipBench extends Bench {
    static final long QUERY_INTERVAL = 125_000;
    static final long GROUP_MEMBERSHIP_INTERVAL = 270_000;
    static final long OLDER_HOST_PRESENT_INTERVAL = 260_000;
    static final long OTHER_QUERIER_PRESENT_INTERVAL = 255_000;
    static final long LAST_MEMBER_QUERY_TIME = 2_000;
    static final String HOST = "10.0.1.100";
    static final String LOWER_ROUTER = "10.0.1.5";

    record Change(Address group, @Nullable Address source) {}

    final List<Change> changes = new ArrayList<>();
    Membership membership;
    Address group;
    Address ssmGroup;
    Address source;
    Address otherSource;

    @BeforeEach
    final void startMembership() {
        group = address("239.1.1.1");
        ssmGroup = address("232.1.1.1");
        source = address("10.8.0.1");
        otherSource = address("10.8.0.2");
        membership = new Membership(context, transmitter, (changed, from) -> changes.add(new Change(changed, from)));
        membership.interfaceUp(left);
        membership.interfaceUp(right);
        advance(120 * SECOND);
    }

    @Override
    protected final void reconfigured() {
        membership.reconfigure();
    }

    final void configureMembership(UnaryOperator<MembershipConfig.Builder> change) {
        configure(
                left,
                on -> on.membership(
                        change.apply(left.config().membership().toBuilder()).build()));
    }

    final void hear(IpPacket packet) {
        membership.receive(left, packet, MembershipCodec.decode(packet).value());
    }

    final void hear(String from, MembershipMessage message) {
        hear(MembershipCodec.encode(message, addresses.onLink(from)));
    }

    final void report(RecordType type, Address about, Address... sources) {
        hear(HOST, Report.of(GroupRecord.of(type, about, sources)));
    }

    final Query generalQuery() {
        return Query.of(family.unspecified(), List.of(), 10 * SECOND, false, 2, QUERY_INTERVAL);
    }

    final Query specificQuery(boolean suppress, Address... sources) {
        return Query.of(group, List.of(sources), SECOND, suppress, 2, QUERY_INTERVAL);
    }

    final List<Query> specificQueries() {
        return messages(left, Query.class).stream()
                .filter(query -> !query.isGeneral())
                .toList();
    }

    final List<Long> generalQueryTimes() {
        return sent(Query.class).stream()
                .filter(each -> left.equals(each.on()) && each.message().isGeneral())
                .map(Sent::time)
                .toList();
    }

    /** RFC 7761 4.1.5: whether the left interface would get a source's packets. */
    final boolean wants(Address from, Address to) {
        return membership
                .include(to)
                .minus(membership.exclude(from, to))
                .union(membership.include(from, to))
                .contains(left);
    }
}
