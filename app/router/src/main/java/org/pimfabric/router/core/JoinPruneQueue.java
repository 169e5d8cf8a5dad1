package org.pimfabric.router.core;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.function.Supplier;
import java.util.stream.Collectors;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.pim.EncodedGroup;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;

/**
 * Collects the Joins and Prunes of one batch of events, and packs them into as few messages as the MTU allows (RFC
 * 7761 4.9.5.2). Of a Join and a Prune for the same thing, the later stands.
 */
public final class JoinPruneQueue {
    /** What the entries of one message have in common. */
    @AutoValue
    abstract static class Envelope {
        abstract Interface on();

        abstract Address upstream();

        abstract int holdtimeSeconds();
    }

    /** The entries for one group, each mapped to whether it is a Join. */
    private static final class Pending {
        final Map<EncodedSource, Boolean> entries = new LinkedHashMap<>();
        Supplier<List<Address>> prunedFromSharedTree = List::of;
    }

    private final HelloProtocol link;
    private Map<Envelope, Map<EncodedGroup, Pending>> queued = new LinkedHashMap<>();

    public JoinPruneQueue(HelloProtocol link) {
        this.link = link;
    }

    public void join(Interface on, Address upstream, int holdtimeSeconds, EncodedGroup group, EncodedSource source) {
        pending(on, upstream, holdtimeSeconds, group).entries.put(source, true);
    }

    public void prune(Interface on, Address upstream, int holdtimeSeconds, EncodedGroup group, EncodedSource source) {
        pending(on, upstream, holdtimeSeconds, group).entries.put(source, false);
    }

    /** Names the (S,G,rpt) Prunes that go with a queued Join(*,G). They are asked for last, smallest first. */
    public void attachRptPrunes(
            Interface on, Address upstream, int holdtimeSeconds, EncodedGroup group, Supplier<List<Address>> sources) {
        pending(on, upstream, holdtimeSeconds, group).prunedFromSharedTree = sources;
    }

    public void flush() {
        if (queued.isEmpty()) {
            return;
        }
        Map<Envelope, Map<EncodedGroup, Pending>> batch = queued;
        queued = new LinkedHashMap<>();
        batch.forEach((envelope, groups) -> {
            Packer packer = new Packer(envelope);
            groups.forEach(packer::add);
            packer.send();
        });
    }

    private Pending pending(Interface on, Address upstream, int holdtimeSeconds, EncodedGroup group) {
        return queued.computeIfAbsent(
                        new AutoValue_JoinPruneQueue_Envelope(on, upstream, holdtimeSeconds),
                        unused -> new LinkedHashMap<>())
                .computeIfAbsent(group, unused -> new Pending());
    }

    /** Fills the messages of one envelope. */
    private final class Packer {
        private final Envelope envelope;
        private final Family family;
        private final int capacity;
        private final List<JoinPrune.GroupSet> sets = new ArrayList<>();
        private int used;

        Packer(Envelope envelope) {
            this.envelope = envelope;
            this.family = envelope.upstream().family();
            this.capacity = link.mtu(envelope.on()) - JoinPrune.emptyPacketSize(family);
        }

        void add(EncodedGroup group, Pending pending) {
            List<Map.Entry<EncodedSource, Boolean>> entries = new ArrayList<>(pending.entries.entrySet());
            int inseparable = group.isSingleGroup() ? putSharedTreeFirst(entries, pending) : 0;
            if (JoinPrune.GroupSet.size(family, entries.size()) <= capacity) {
                inseparable = entries.size();
            }
            while (!entries.isEmpty()) {
                if (sets.size() == JoinPrune.MAX_GROUPS || room(used) < Math.max(1, inseparable)) {
                    send();
                }
                List<Map.Entry<EncodedSource, Boolean>> part =
                        entries.subList(0, Math.min(entries.size(), Math.max(1, room(used))));
                sets.add(JoinPrune.GroupSet.of(group, select(part, true), select(part, false)));
                used += JoinPrune.GroupSet.size(family, part.size());
                part.clear();
                inseparable = 0;
            }
        }

        /** A (*,G) entry speaks for the whole shared tree. Returns how many entries must travel with it. */
        private int putSharedTreeFirst(List<Map.Entry<EncodedSource, Boolean>> entries, Pending pending) {
            Map.Entry<EncodedSource, Boolean> shared = null;
            for (Map.Entry<EncodedSource, Boolean> entry : entries) {
                shared = entry.getKey().wildcard() ? entry : shared;
            }
            if (shared == null) {
                return 0;
            }
            entries.removeIf(entry -> entry.getKey().rpt());
            List<Map.Entry<EncodedSource, Boolean>> first = new ArrayList<>(List.of(shared));
            if (shared.getValue()) {
                pending.prunedFromSharedTree.get().stream()
                        .limit(Math.max(0, room(0) - 1))
                        .forEach(source -> first.add(Map.entry(EncodedSource.onSharedTree(source), false)));
            }
            entries.addAll(0, first);
            return first.size();
        }

        /** Returns how many sources a further group set could hold. */
        private int room(int taken) {
            return Math.max(0, capacity - taken - JoinPrune.GroupSet.size(family, 0)) / EncodedSource.size(family);
        }

        private List<EncodedSource> select(List<Map.Entry<EncodedSource, Boolean>> entries, boolean join) {
            return entries.stream()
                    .filter(entry -> entry.getValue() == join)
                    .map(Map.Entry::getKey)
                    .collect(Collectors.toList());
        }

        void send() {
            if (!sets.isEmpty()) {
                link.send(
                        envelope.on(),
                        JoinPrune.of(envelope.upstream(), envelope.holdtimeSeconds(), List.copyOf(sets)));
            }
            sets.clear();
            used = 0;
        }
    }
}
