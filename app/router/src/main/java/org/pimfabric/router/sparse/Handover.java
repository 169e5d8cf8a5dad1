package org.pimfabric.router.sparse;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.Deque;
import java.util.List;
import java.util.zip.CRC32;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.IpProtocol;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Timer;
import org.pimfabric.router.traffic.Datagram;

/**
 * Moves a stream from the shared tree, or from Registers, to the source tree without losing or doubling a packet.
 *
 * <p>The RFC flips the iif at the first packet on the source tree, which loses or doubles those in flight on the other
 * path. We remember digests of what each path has delivered, and for a moment forward from both, dropping twins.
 */
final class Handover {
    /** How long the switches copy the shared tree's packets to us while we wait for the source tree. */
    private static final long WATCH_TIME = 10_000;
    /** How long the shared tree's rule may take to leave the switch. Packets on the source tree wait meanwhile. */
    private static final long DRAIN_TIME = 100;
    /** How far one path may lag behind the other. */
    private static final long SKEW_TIME = 1_000;

    private static final int MAX_HELD = 128;
    private static final int MAX_DIGESTS = 512;
    private static final int DIGEST_BYTES = 512;
    private static final int UDP_CHECKSUM_OFFSET = 6;

    private enum Phase {
        WAITING,
        DRAINING,
        CLOSING
    }

    private final SourceRoute route;
    private final Runnable onEnd;
    private final Timer timer;
    private final Deque<Long> sharedAhead = new ArrayDeque<>();
    private final Deque<Long> nativeAhead = new ArrayDeque<>();
    private final List<Datagram> held = new ArrayList<>();
    private Phase phase = Phase.WAITING;
    /** Whether some packet has come by both paths. From there on the source tree brings them all. */
    private boolean met;

    private long lastShared;
    private long gapOnSharedTree;

    Handover(SourceRoute route, Runnable onEnd) {
        this.route = route;
        this.onEnd = onEnd;
        this.timer = route.context.timers().create(this::timerExpires);
        timer.set(WATCH_TIME);
    }

    boolean hasBegun() {
        return phase != Phase.WAITING;
    }

    boolean watchesSharedTree() {
        return timer.isRunning();
    }

    /** Returns whether a rule for the source tree would now forward packets that have been delivered already. */
    boolean holdsEntryBack() {
        return phase == Phase.DRAINING || (met && !sharedAhead.isEmpty());
    }

    /** The first packet has come on the source tree. */
    void begin(boolean switchesForwardSharedTree) {
        phase = switchesForwardSharedTree ? Phase.DRAINING : Phase.CLOSING;
        timer.set(switchesForwardSharedTree ? DRAIN_TIME : SKEW_TIME);
    }

    /** Notes a packet on the shared tree, and returns whether it is to be delivered. */
    boolean admitShared(Datagram datagram) {
        if (isLaterFragment(datagram)) {
            return true;
        }
        long digest = digest(datagram.packet());
        if (phase == Phase.CLOSING && (met || nativeAhead.contains(digest))) {
            meet();
            return false;
        }
        gapOnSharedTree = route.context.now() - lastShared;
        lastShared = route.context.now();
        remember(sharedAhead, digest);
        return true;
    }

    void takeNative(Datagram datagram) {
        if (held.isEmpty() && nativeAhead.isEmpty() && !met) {
            forgetLookAlikes(digest(datagram.packet()));
        }
        if (phase != Phase.DRAINING) {
            deliver(datagram);
            return;
        }
        held.add(datagram);
        if (held.size() == MAX_HELD) {
            timerExpires();
        }
    }

    /**
     * Where packets repeat themselves, only time tells which of them is the twin of the source tree's first: the last,
     * if it has only just come, and otherwise one that is still on its way.
     */
    private void forgetLookAlikes(long digest) {
        if (Collections.frequency(sharedAhead, digest) > 1) {
            boolean lastIsTwin =
                    sharedAhead.getLast() == digest && 2 * (route.context.now() - lastShared) < gapOnSharedTree;
            sharedAhead.clear();
            if (lastIsTwin) {
                sharedAhead.add(digest);
            }
        }
    }

    void cancel() {
        timer.cancel();
    }

    private void deliver(Datagram datagram) {
        long digest = digest(datagram.packet());
        InterfaceSet olist = route.inheritedOlist();
        if (!isLaterFragment(datagram) && sharedAhead.contains(digest)) {
            // What came before the twin was sent before the source tree stood, and has none.
            long oldest;
            do {
                oldest = sharedAhead.removeFirst();
            } while (oldest != digest);
            met = true;
            olist = olist.minus(route.inheritedOlistRpt());
        } else {
            if (met) {
                sharedAhead.clear();
            }
            remember(nativeAhead, digest);
        }
        route.data.forward(datagram, olist);
    }

    private void meet() {
        if (!met) {
            met = true;
            sharedAhead.clear();
        }
    }

    private void timerExpires() {
        if (phase == Phase.DRAINING) {
            begin(false);
            held.forEach(this::deliver);
            held.clear();
        } else if (phase == Phase.CLOSING) {
            onEnd.run();
        }
        route.touch();
    }

    private static void remember(Deque<Long> digests, long digest) {
        if (digests.size() == MAX_DIGESTS) {
            digests.removeFirst();
        }
        digests.addLast(digest);
    }

    /** A DR may have cut up the packet that it registered. Fragments without their first do no harm, so they pass. */
    private static boolean isLaterFragment(Datagram datagram) {
        return datagram.packet().fragmentOffset() > 0;
    }

    private static long digest(IpPacket packet) {
        byte[] payload = packet.payload();
        // A DR's kernel may hand over a packet before its UDP checksum is filled in.
        if (packet.protocol() == IpProtocol.UDP && payload.length >= UDP_CHECKSUM_OFFSET + 2) {
            Arrays.fill(payload, UDP_CHECKSUM_OFFSET, UDP_CHECKSUM_OFFSET + 2, (byte) 0);
        }
        CRC32 crc = new CRC32();
        crc.update(payload, 0, Math.min(payload.length, DIGEST_BYTES));
        return (packet.identification() << Integer.SIZE) | crc.getValue();
    }
}
