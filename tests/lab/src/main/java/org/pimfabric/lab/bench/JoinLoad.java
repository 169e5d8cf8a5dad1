package org.pimfabric.lab.bench;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.IntStream;
import org.pimfabric.lab.Frame;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Peer;
import org.pimfabric.lab.Wire;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.JoinPrune.GroupSet;
import org.pimfabric.packet.pim.PimCodec;

/** The two neighbours of a router under test: one joins many source trees, and the other counts what is passed on. */
final class JoinLoad {
    static final String UPSTREAM_SIDE = "198.18.1.1";
    static final String UPSTREAM = "198.18.1.2";
    static final String DOWNSTREAM_SIDE = "198.18.2.1";
    static final String SOURCES = "198.18.9.0/24";
    static final String SOURCE = "198.18.9.10";
    static final int FIRST_GROUP = 0xe8010000;

    private static final int PER_MESSAGE = 70;

    /** The sender runs this many messages ahead at most, as a longer burst would overflow a switch port's buffer. */
    private static final int WINDOW = 64;

    private static final int HOLD_FOREVER = 0xffff;
    private static final Duration STALL = Duration.ofSeconds(45);

    private final Peer upstream;
    private final Peer downstream;
    private final Set<Address> joined = new HashSet<>();
    private Instant lastChange = Instant.EPOCH;

    JoinLoad(Lab lab, Wire towardSources, Wire towardReceivers) {
        upstream = lab.peer("upstream", towardSources, UPSTREAM + "/24");
        downstream = lab.peer("downstream", towardReceivers, "198.18.2.2/24");
        towardSources.lan().watch(this::count);
    }

    Peer downstream() {
        return downstream;
    }

    void sayHello() {
        upstream.saysHello();
        downstream.saysHello();
    }

    /** Returns the time at which the first message was sent, once all the joins have been passed on. */
    Instant join(int trees) {
        return send(trees, true);
    }

    /** Repeats the joins. Nothing comes back to pace them by, so they go out a millisecond apart. */
    void refresh(int trees) {
        for (IpPacket message : messages(trees, true)) {
            downstream.sends(message);
            LockSupport.parkNanos(Duration.ofMillis(1).toNanos());
        }
    }

    void prune(int trees) {
        send(trees, false);
    }

    /** When the last new join was seen upstream. */
    synchronized Instant lastChange() {
        return lastChange;
    }

    private Instant send(int trees, boolean join) {
        List<IpPacket> messages = messages(trees, join);
        if (join) {
            Machine.awaitIdle();
        }
        Instant start = Instant.now();
        for (int sent = 0; sent < messages.size(); sent++) {
            awaitPassedOn((sent - WINDOW) * PER_MESSAGE, trees, join);
            downstream.sends(messages.get(sent));
        }
        awaitPassedOn(trees, trees, join);
        return start;
    }

    private List<IpPacket> messages(int trees, boolean join) {
        EncodedSource source = EncodedSource.sourceTree(Address.parse(SOURCE));
        List<IpPacket> messages = new ArrayList<>();
        for (int first = 0; first < trees; first += PER_MESSAGE) {
            List<GroupSet> sets = IntStream.range(first, Math.min(trees, first + PER_MESSAGE))
                    .mapToObj(JoinLoad::group)
                    .map(group -> join ? GroupSet.joining(group, source) : GroupSet.pruning(group, source))
                    .toList();
            JoinPrune message = JoinPrune.of(Address.parse(DOWNSTREAM_SIDE), HOLD_FOREVER, sets);
            messages.add(PimCodec.encode(message, Address.parse(downstream.address())));
        }
        return messages;
    }

    static Address group(int number) {
        return Address.of(ByteBuffer.allocate(4).putInt(FIRST_GROUP + number).array());
    }

    private synchronized void awaitPassedOn(int count, int trees, boolean join) {
        Instant deadline = Instant.now().plus(STALL);
        while ((join ? joined.size() : trees - joined.size()) < count) {
            if (Instant.now().isAfter(deadline) && Instant.now().isAfter(lastChange.plus(STALL))) {
                throw new IllegalStateException(
                        "the router stalled with " + joined.size() + " of " + trees + " joined");
            }
            try {
                wait(STALL.toMillis());
            } catch (InterruptedException e) {
                throw new IllegalStateException(e);
            }
        }
    }

    private synchronized void count(Frame frame) {
        int before = joined.size();
        for (GroupSet set : frame.pim(JoinPrune.class).map(JoinPrune::groups).orElse(List.of())) {
            if (set.joins().isEmpty()) {
                joined.remove(set.group().address());
            } else {
                joined.add(set.group().address());
            }
        }
        if (joined.size() != before) {
            lastChange = frame.time();
            notifyAll();
        }
    }
}
