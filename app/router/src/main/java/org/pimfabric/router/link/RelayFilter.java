package org.pimfabric.router.link;

import java.util.List;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.FairMap;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.PimExcerpt;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Gate;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;

/** Holds relayed PIM to the policy of the interfaces that it crosses, so that a Register is no way round a boundary. */
final class RelayFilter {
    private static final int MAX_UNFINISHED = 1024;

    private final Context context;
    private final Gate gate;

    /** The first fragments that have come in, which the later ones are judged by. */
    private final FairMap<List<Object>, PimExcerpt> firstFragments = new FairMap<>(MAX_UNFINISHED);

    RelayFilter(Context context) {
        this.context = context;
        this.gate = context.gate();
    }

    /** Returns those of the ways out that a packet or a fragment may take. Each refusal is counted. */
    InterfaceSet waysOut(Interface from, IpPacket packet, InterfaceSet candidates) {
        if (!gate.admitsPim(from)) {
            return InterfaceSet.EMPTY;
        }
        if (packet.fragmentOffset() == 0) {
            return waysOutOfFirst(from, packet, candidates);
        }
        if (packet.fragmentOffset() < PimExcerpt.LONGEST) {
            // RFC 1858: it would overwrite the headers that were judged.
            Drop.FRAGMENT_OVER_HEADERS.count(context, from);
            return InterfaceSet.EMPTY;
        }
        PimExcerpt first = firstFragments.get(keyOf(from, packet));
        if (first != null) {
            return judge(from, first, candidates);
        }
        // Fragments may overtake their first, which is harmless where nothing is filtered.
        if (candidates.with(from).filter(context.policy()::looksInsideRegisters).isEmpty()) {
            return candidates.filter(gate::admitsPim);
        }
        Drop.FRAGMENTS_MISSING.count(context, from);
        return InterfaceSet.EMPTY;
    }

    private InterfaceSet waysOutOfFirst(Interface from, IpPacket packet, InterfaceSet candidates) {
        Decoded<PimExcerpt> excerpt = PimExcerpt.of(packet);
        if (!excerpt.isOk()) {
            context.counters().dropped(from, excerpt.reason().counterName());
            return InterfaceSet.EMPTY;
        }
        if (packet.isFragment()) {
            firstFragments.put(from.name(), keyOf(from, packet), excerpt.value());
        }
        return judge(from, excerpt.value(), candidates);
    }

    private InterfaceSet judge(Interface from, PimExcerpt message, InterfaceSet candidates) {
        return gate.admitsRelayed(from, message)
                ? candidates.filter(out -> gate.letsOut(out, message) && passesTtlThreshold(out, message))
                : InterfaceSet.EMPTY;
    }

    private boolean passesTtlThreshold(Interface out, PimExcerpt message) {
        Integer ttl = message.dataTtl();
        int threshold = out.config().ttlThreshold();
        boolean passes = ttl == null || threshold == 0 || ttl > threshold;
        if (!passes) {
            Drop.TTL_THRESHOLD.count(context, out);
        }
        return passes;
    }

    private static List<Object> keyOf(Interface from, IpPacket fragment) {
        return List.of(
                from.name(), fragment.source(), fragment.destination(), fragment.protocol(), fragment.identification());
    }
}
