package org.pimfabric.providers.openflow;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.onosproject.openflow.controller.Dpid;
import org.projectfloodlight.openflow.protocol.OFStatsReply;
import org.projectfloodlight.openflow.protocol.OFStatsReplyFlags;

/** Joins the parts of the statistics replies that ONOS's controller passes on one by one. */
final class Multipart<E> {
    private final Map<Dpid, List<E>> parts = new HashMap<>();

    /** Returns all the entries once the last part is in. */
    synchronized Optional<List<E>> add(Dpid dpid, OFStatsReply reply, List<E> entries) {
        parts.computeIfAbsent(dpid, unused -> new ArrayList<>()).addAll(entries);
        return reply.getFlags().contains(OFStatsReplyFlags.REPLY_MORE)
                ? Optional.empty()
                : Optional.ofNullable(parts.remove(dpid));
    }

    synchronized void forget(Dpid dpid) {
        parts.remove(dpid);
    }
}
