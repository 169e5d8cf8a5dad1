package org.pimfabric.fabric.rollout;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.BiConsumer;
import java.util.function.BiFunction;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Switches;
import org.pimfabric.fabric.tree.Hop;
import org.pimfabric.fabric.tree.Tree;
import org.pimfabric.fabric.trunk.Entrance;
import org.pimfabric.fabric.trunk.Trunk;
import org.pimfabric.router.forwarding.SourceGroup;

/** Moves each stream's own rules toward its tree, one {@link Step} at a time. Streams do not wait for each other. */
public final class StreamRollout {
    /** Of a batch of changes, so many are written promptly. The rest are bulk. */
    static final int PROMPT_PER_BATCH = 256;

    /** So many bulk changes are under way at once, which keeps every queue between here and the switches short. */
    static final int BULK_WINDOW = 2_048;

    private enum State {
        /** Its rules are those of its tree. */
        IN_PLACE,
        /** It is a bulk change that waits for room in the window. */
        BACKLOGGED,
        /** It is in the queue, or will return to it when the switches answer. */
        MOVING,
        /** Its next step needs a rule that a switch has refused, or cannot be given. */
        BLOCKED
    }

    private static final class Stream {
        final SourceGroup id;
        List<Hop> wanted = List.of();
        List<Hop> written = List.of();

        /** That of the wanted tree. Each written root holds its own as well. */
        @Nullable
        Entrance entrance;

        State state = State.IN_PLACE;
        boolean hasTree;
        boolean bulk;

        /** Whether its last step is in full effect. */
        boolean settled = true;

        /** Whether an earlier leader's rules may still be carrying it. */
        boolean inherited;

        Stream(SourceGroup id) {
            this.id = id;
        }
    }

    private final Switches switches;
    private final Entrances entrances;
    private final Function<Entrance, Trunk> trunkOf;
    private final BiFunction<Hop, SourceGroup, Flow> flowOf;
    private final Map<SourceGroup, Stream> streams = new HashMap<>();
    private final Deque<Stream> queue = new ArrayDeque<>();
    private final Deque<Stream> backlog = new ArrayDeque<>();
    private int changesInBatch;
    private int moving;
    private int movingInBulk;
    private int settlingInBulk;
    private int inherited;

    public StreamRollout(
            Switches switches,
            Entrances entrances,
            Function<Entrance, Trunk> trunkOf,
            BiFunction<Hop, SourceGroup, Flow> flowOf) {
        this.switches = switches;
        this.entrances = entrances;
        this.trunkOf = trunkOf;
        this.flowOf = flowOf;
    }

    /** Whether a stream has a tree, or rules that are still to go. */
    public boolean has(SourceGroup id) {
        return streams.containsKey(id);
    }

    /** Whether every stream is in place or blocked. */
    public boolean isIdle() {
        return moving == 0 && backlog.isEmpty();
    }

    /** Whether some stream still runs on an earlier leader's rules. */
    public boolean dependsOnInheritedRules() {
        return inherited > 0;
    }

    public List<Hop> writtenHops(SourceGroup id) {
        Stream stream = streams.get(id);
        return stream == null ? List.of() : stream.written;
    }

    public void forEachWrittenHop(BiConsumer<Hop, SourceGroup> action) {
        streams.values().forEach(stream -> stream.written.forEach(hop -> action.accept(hop, stream.id)));
    }

    /** Notes that the switches hold an earlier leader's rules for a stream. */
    public void inherit(SourceGroup id) {
        setInherited(streams.computeIfAbsent(id, Stream::new), true);
        entrances.holdRemovals();
    }

    public void setTree(SourceGroup id, @Nullable Tree tree) {
        Stream stream = streams.computeIfAbsent(id, Stream::new);
        stream.hasTree = tree != null;
        stream.wanted = tree == null ? List.of() : tree.hops();
        if (++changesInBatch <= PROMPT_PER_BATCH) {
            start(stream, false);
        } else if (stream.state == State.IN_PLACE || stream.state == State.BLOCKED) {
            stream.state = State.BACKLOGGED;
            backlog.add(stream);
        }
    }

    /** Takes a stream out of the backlog, as its packets have begun to arrive. */
    public void hurry(SourceGroup id) {
        Stream stream = streams.get(id);
        if (stream != null && stream.state == State.BACKLOGGED) {
            start(stream, false);
        }
    }

    /** Writes every step whose turn has come. */
    public void flush() {
        changesInBatch = 0;
        while (!queue.isEmpty() || (movingInBulk - settlingInBulk < BULK_WINDOW && !backlog.isEmpty())) {
            if (!queue.isEmpty()) {
                advance(queue.remove());
            } else if (backlog.element().state == State.BACKLOGGED) {
                start(backlog.remove(), true);
            } else {
                backlog.remove();
            }
        }
    }

    private void start(Stream stream, boolean bulk) {
        if (stream.state != State.MOVING) {
            stream.state = State.MOVING;
            moving++;
            queue.add(stream);
        }
        setBulk(stream, bulk);
    }

    private void stop(Stream stream, State state) {
        stream.state = state;
        moving--;
        setBulk(stream, false);
    }

    private void setBulk(Stream stream, boolean bulk) {
        movingInBulk += Boolean.compare(bulk, stream.bulk);
        stream.bulk = bulk;
    }

    private void setInherited(Stream stream, boolean value) {
        inherited += Boolean.compare(value, stream.inherited);
        stream.inherited = value;
        if (inherited == 0) {
            entrances.resumeRemovals();
        }
    }

    private void advance(Stream stream) {
        holdWantedEntrance(stream);
        Step step = Step.next(stream.written, stream.wanted);
        if (step == null) {
            stop(stream, State.IN_PLACE);
            stream.written = stream.wanted;
            setInherited(stream, false);
            if (!stream.hasTree) {
                streams.remove(stream.id);
            }
            return;
        }
        Hop root = step.liveRoot();
        Hop oldRoot = root == null ? null : root.placeIn(stream.written);
        boolean isDropped = oldRoot != null && !oldRoot.forwards() && !oldRoot.yields();
        Entrance entrance = root == null || isDropped ? null : root.entrance();
        if (entrance != null && !entrances.readiness(entrance).isOpen()) {
            entrances.readiness(entrance).await(() -> queue.add(stream));
            return;
        }
        Flow.Key gap = gapBefore(step, stream, entrance, oldRoot);
        if (gap != null) {
            block(stream, gap);
        } else if (step.kind != Step.Kind.IMMEDIATE && !stream.settled) {
            settle(stream);
        } else {
            write(stream, step);
        }
    }

    /** A stream that only waits has nothing in any queue, and leaves its room in the window to another. */
    private void settle(Stream stream) {
        int room = stream.bulk ? 1 : 0;
        settlingInBulk += room;
        stream.settled = true;
        switches.settle(() -> {
            settlingInBulk -= room;
            queue.add(stream);
        });
    }

    private void holdWantedEntrance(Stream stream) {
        Entrance before = stream.entrance;
        Entrance wanted = stream.wanted.isEmpty() ? null : stream.wanted.get(0).entrance();
        if (wanted != null) {
            entrances.acquire(wanted, trunkOf.apply(wanted));
        }
        stream.entrance = wanted;
        if (before != null) {
            entrances.release(before);
        }
    }

    /** Returns a rule that must be installed first, if the step would otherwise cut off a receiver that is served. */
    private Flow.@Nullable Key gapBefore(Step step, Stream stream, @Nullable Entrance entrance, @Nullable Hop oldRoot) {
        boolean replacesAll = step.kind == Step.Kind.REROUTING || (stream.inherited && step.kind == Step.Kind.OPENING);
        for (Hop hop : replacesAll ? stream.written : List.<Hop>of()) {
            Flow flow = stream.wanted.contains(hop) ? flowOf.apply(hop, stream.id) : null;
            if (flow != null && !switches.status(flow).isConfirmed()) {
                return flow.key();
            }
        }
        if (entrance == null || replacesAll) {
            return entrance == null ? null : entrances.gapBehind(entrance, leaf -> true);
        }
        Entrance old = oldRoot == null ? null : oldRoot.entrance();
        return old == null || old.equals(entrance)
                ? null
                : entrances.gapBehind(entrance, entrances.leavesServedBy(old)::contains);
    }

    private void block(Stream stream, Flow.Key gap) {
        stop(stream, State.BLOCKED);
        stream.settled = false;
        switches.whenConfirmed(gap, () -> {
            if (stream.state == State.BLOCKED) {
                stream.state = State.BACKLOGGED;
                backlog.add(stream);
            }
        });
    }

    private void write(Stream stream, Step step) {
        List<Flow> install = new ArrayList<>(step.install.size());
        for (Hop hop : step.install) {
            install.add(flowOf.apply(hop, stream.id));
            Optional.ofNullable(hop.entrance()).ifPresent(entrances::retain);
        }
        List<Flow.Key> remove = new ArrayList<>(step.remove.size());
        step.remove.forEach(hop -> remove.add(hop.keyFor(stream.id)));
        List<Hop> before = stream.written;
        stream.written = new ArrayList<>(before);
        stream.written.removeIf(step::displaces);
        stream.written.addAll(step.install);
        stream.settled = false;
        switches.write(
                install,
                remove,
                stream.bulk ? Switches.Urgency.BULK : Switches.Urgency.PROMPT,
                () -> queue.add(stream));
        for (Hop hop : before) {
            Entrance left = hop.entrance();
            if (left != null && step.displaces(hop)) {
                switches.whenConfirmed(hop.keyFor(stream.id), () -> entrances.release(left));
            }
        }
    }
}
