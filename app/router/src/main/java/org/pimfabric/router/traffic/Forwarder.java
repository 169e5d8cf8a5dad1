package org.pimfabric.router.traffic;

import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Mac;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Interner;
import org.pimfabric.router.core.Transmitter;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.RouterOutput;
import org.pimfabric.router.forwarding.SourceGroup;

/** Hands entries to the switches, a batch at a time, and forwards the packets that they have missed. */
public final class Forwarder {
    /** Each look at a stream's TTL rewrites its rule twice, so all streams together get 50 a second. */
    private static final long TIME_BETWEEN_SAMPLES = 20;

    /** One stream's change within the current batch. */
    private static final class Change {
        final @Nullable ForwardingEntry before;

        @Nullable
        ForwardingEntry after;

        Change(@Nullable ForwardingEntry before) {
            this.before = before;
        }
    }

    private final Context context;
    private final Transmitter transmitter;
    private final RouterOutput output;
    /** Many streams go the same way, and then share one object. */
    private final Interner<ForwardingEntry> entries = new Interner<>();

    private final Map<SourceGroup, Inherited> inheritance = new LinkedHashMap<>();

    /** Inherited streams whose routes live by data, of which the router may not have seen any yet. */
    private final Set<SourceGroup> presumedArriving = new LinkedHashSet<>();

    private Map<SourceGroup, Change> changes = new LinkedHashMap<>();
    private long nextSample = Long.MIN_VALUE;

    public Forwarder(Context context, Transmitter transmitter, RouterOutput output) {
        this.context = context;
        this.transmitter = transmitter;
        this.output = output;
    }

    public void flush() {
        if (changes.isEmpty()) {
            return;
        }
        Map<SourceGroup, Change> batch = changes;
        changes = new LinkedHashMap<>();
        batch.forEach((stream, change) -> {
            if (!Objects.equals(change.before, change.after)) {
                output.forward(stream, change.after);
            }
        });
    }

    /** Does for one packet what an entry with this olist makes the switches do. */
    public void forward(Datagram datagram, InterfaceSet olist) {
        Interface from = datagram.arrivedOn();
        Mac sender = datagram.sender();
        int ttl = datagram.packet().ttl();
        for (Interface out : waysOut(datagram.stream(), from, olist)) {
            if (ttl <= out.config().ttlThreshold()) {
                continue;
            }
            if (from != null && sender != null && from.lan().contains(out)) {
                transmitter.bridge(out, sender, datagram.packet());
            } else if (ttl > 1) {
                transmitter.route(out, datagram.packet());
            }
        }
    }

    /**
     * A local source's data goes, besides the olist, to every router on its LAN (RFC 4541 2.1.2) and to the upstream
     * of a proxy (RFC 4605 4.2). Neither can ask for it.
     */
    InterfaceSet waysOut(SourceGroup stream, @Nullable Interface from, InterfaceSet olist) {
        InterfaceSet proxies = context.mrib().proxies();
        if (from == null || (from.lan().size() == 1 && proxies.isEmpty()) || !from.isOnLink(stream.source())) {
            return olist.without(from);
        }
        InterfaceSet unasked = from.lan()
                .filter(port -> port.neighbors().count() > 0)
                .union(from.config().proxy() ? InterfaceSet.EMPTY : proxies)
                .filter(out -> context.policy().passes(out, stream.source(), stream.group()));
        return olist.union(unasked).without(from);
    }

    /** Returns how long the caller must wait before it samples its stream. */
    long takeTurnToSample() {
        long turn = Math.max(nextSample, context.now());
        nextSample = turn + TIME_BETWEEN_SAMPLES;
        return turn - context.now();
    }

    Context context() {
        return context;
    }

    @Nullable
    ForwardingEntry replace(SourceGroup stream, @Nullable ForwardingEntry before, @Nullable ForwardingEntry after) {
        ForwardingEntry shared = after == null ? null : entries.intern(after);
        Inherited inherited = inheritance.get(stream);
        if (inherited == null) {
            change(stream, before, shared);
            return shared;
        }
        ForwardingEntry standing = inherited.merged();
        if (inherited.claim(shared)) {
            inheritance.remove(stream);
            change(stream, standing, shared);
        } else {
            change(stream, standing, entries.intern(inherited.merged()));
        }
        return shared;
    }

    /** Keeps an earlier run's entry in force, beside whatever the stream's route comes to ask for. */
    public void inherit(SourceGroup stream, ForwardingEntry entry) {
        inheritance.put(stream, new Inherited(entry));
        if (!context.isSsm(stream.group())) {
            presumedArriving.add(stream);
        }
        change(stream, null, entries.intern(entry));
    }

    public List<SourceGroup> inheritedStreams() {
        Set<SourceGroup> streams = new LinkedHashSet<>(inheritance.keySet());
        streams.addAll(presumedArriving);
        return List.copyOf(streams);
    }

    /** Gives up what no route has claimed. */
    public void endInheritance() {
        inheritance.forEach((stream, inherited) -> change(stream, inherited.merged(), inherited.own()));
        inheritance.clear();
        presumedArriving.clear();
    }

    boolean isPresumedArriving(SourceGroup stream) {
        return !presumedArriving.isEmpty() && presumedArriving.contains(stream);
    }

    @Nullable
    ForwardingEntry inherited(SourceGroup stream) {
        Inherited inherited = inheritance.isEmpty() ? null : inheritance.get(stream);
        return inherited == null ? null : inherited.unclaimed();
    }

    private void change(SourceGroup stream, @Nullable ForwardingEntry before, @Nullable ForwardingEntry after) {
        changes.computeIfAbsent(stream, unused -> new Change(before)).after = after;
    }
}
