package org.pimfabric.router.rp;

import static java.util.Objects.requireNonNull;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.RpInformant;
import org.pimfabric.router.core.Timers;

/** Learns RPs from Auto-RP's mapping agents. It neither announces an RP nor acts as an agent. */
final class AutoRpListener {
    private final Context context;
    private final Mappings mappings;
    private final RpSet rpSet;

    /** What each agent has said of each range. */
    private final Map<List<Object>, Set<RpSet.Lease>> byAgentAndRange = new HashMap<>();

    /** What each agent has said without a holdtime. */
    private final Map<Address, Set<RpSet.Lease>> unexpiring = new HashMap<>();

    AutoRpListener(Context context, Mappings mappings) {
        this.context = context;
        this.mappings = mappings;
        this.rpSet = new RpSet(context, this::replaced, () -> mappings.commit("its Auto-RP holdtime ran out"));
    }

    void reconfigure() {
        rpSet.removeIf(lease -> !context.config().rp().autoRp()
                || (lease.holdtime == Timers.NEVER
                        && !requireNonNull(lease.informant).isConfigured()));
    }

    void forget(Predicate<RpInformant> distrusted) {
        rpSet.forget(distrusted);
    }

    void receive(Interface on, IpPacket packet) {
        if (!context.config().rp().autoRp()) {
            context.counters().dropped(on, "auto-rp-disabled");
            return;
        }
        RpInformant informant = context.policy().autoRpAgent(on, packet.source());
        if (!context.gate().admits(informant)) {
            return;
        }
        Decoded<AutoRpMessage> decoded = AutoRpMessage.decode(packet);
        if (!decoded.isOk()) {
            context.counters().dropped(on, decoded.reason().counterName());
        } else if (decoded.value().isMapping()) {
            context.counters().received(on, "auto-rp-mapping");
            store(informant, packet.source(), decoded.value());
            mappings.commit("an Auto-RP mapping from " + packet.source());
        }
    }

    /**
     * A message replaces what its agent has said of the ranges in it. A long list may take several messages, so other
     * ranges are left to expire, unless they never would.
     */
    private void store(RpInformant informant, Address agent, AutoRpMessage message) {
        long holdtime = message.holdtimeSeconds() == 0 ? Timers.NEVER : message.holdtimeSeconds() * 1000L;
        List<RpSet.Lease> leases = new ArrayList<>();
        Map<Prefix, Set<Address>> listed = new LinkedHashMap<>();
        for (AutoRpMessage.Rp rp : message.rps()) {
            for (AutoRpMessage.Range range : rp.ranges()) {
                if (RpSet.isDomainWide(rp.address()) && RpSet.isGroupRange(range.prefix())) {
                    leases.add(new RpSet.Lease(
                            range.prefix(), rp.address(), 0, !range.negative(), holdtime, agent, informant));
                    listed.computeIfAbsent(range.prefix(), unused -> new HashSet<>())
                            .add(rp.address());
                } else {
                    context.counters().dropped(informant.on(), "bad-rp-mapping");
                }
            }
        }
        Set<RpSet.Lease> earlier = new LinkedHashSet<>(unexpiring.getOrDefault(agent, Set.of()));
        listed.keySet().forEach(range -> earlier.addAll(byAgentAndRange.getOrDefault(List.of(agent, range), Set.of())));
        earlier.stream()
                .filter(lease -> !listed.getOrDefault(lease.groups, Set.of()).contains(lease.rp))
                .forEach(rpSet::remove);
        leases.forEach(rpSet::put);
    }

    private void replaced(RpSet.@Nullable Lease before, RpSet.@Nullable Lease after) {
        if (before != null) {
            unlist(byAgentAndRange, List.of(before.learnedFrom, before.groups), before);
            unlist(unexpiring, before.learnedFrom, before);
        }
        if (after != null) {
            byAgentAndRange
                    .computeIfAbsent(List.of(after.learnedFrom, after.groups), unused -> new LinkedHashSet<>())
                    .add(after);
            if (after.holdtime == Timers.NEVER) {
                unexpiring
                        .computeIfAbsent(after.learnedFrom, unused -> new LinkedHashSet<>())
                        .add(after);
            }
        }
        mappings.replace(before, after, Mapping::fromAutoRp);
    }

    private static <K> void unlist(Map<K, Set<RpSet.Lease>> index, K key, RpSet.Lease lease) {
        Set<RpSet.Lease> leases = index.get(key);
        if (leases != null && leases.remove(lease) && leases.isEmpty()) {
            index.remove(key);
        }
    }
}
