package org.pimfabric.router.membership;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import org.pimfabric.packet.Address;
import org.pimfabric.router.core.Timer;

/** RFC 9776 6.6.3: the specific queries that are still to be sent for one group on one interface. */
final class SpecificQueries {
    private final Querier querier;
    private final Address group;
    private final SourceFilter filter;
    private final Timer retransmission;
    private final Map<Address, Integer> leftForSource = new TreeMap<>();
    private int leftForGroup;

    SpecificQueries(Querier querier, Address group, SourceFilter filter) {
        this.querier = querier;
        this.group = group;
        this.filter = filter;
        this.retransmission = querier.timers().create(this::transmit);
    }

    /** Merges new queries with those pending, and sends the first of them. */
    void ask(boolean forGroup, List<Address> sources) {
        if (forGroup) {
            leftForGroup = querier.robustness();
        }
        sources.forEach(source -> leftForSource.put(source, querier.robustness()));
        transmit();
    }

    void cancel() {
        retransmission.cancel();
    }

    private void transmit() {
        long lastMemberQueryTime = querier.lastMemberQueryTime();
        if (leftForGroup > 0) {
            leftForGroup--;
            querier.sendGroupQuery(group, filter.groupTimer() > lastMemberQueryTime);
        }
        leftForSource.keySet().removeIf(source -> filter.sourceTimer(source) == 0);
        List<Address> answered = new ArrayList<>();
        List<Address> unanswered = new ArrayList<>();
        for (Address source : leftForSource.keySet()) {
            (filter.sourceTimer(source) > lastMemberQueryTime ? answered : unanswered).add(source);
        }
        querier.sendSourceQuery(group, answered, true);
        querier.sendSourceQuery(group, unanswered, false);
        leftForSource.replaceAll((source, left) -> left - 1);
        leftForSource.values().removeIf(left -> left == 0);
        if (leftForGroup > 0 || !leftForSource.isEmpty()) {
            retransmission.set(querier.lastMemberQueryInterval());
        } else {
            cancel();
            filter.queriesSent();
        }
    }
}
