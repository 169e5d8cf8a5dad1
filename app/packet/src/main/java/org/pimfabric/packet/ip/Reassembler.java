package org.pimfabric.packet.ip;

import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import org.pimfabric.packet.Decoded;
import org.pimfabric.packet.FairMap;
import org.pimfabric.packet.Reason;
import org.pimfabric.packet.bytes.ByteWriter;

/**
 * Collects IPv4 and IPv6 fragments into whole packets, in bounded memory. It reads no clock.
 *
 * @param <T> where a fragment came from, handed back when its packet is given up
 */
public final class Reassembler<T> {
    /** RFC 8200 4.5; within what RFC 1122 3.3.2 recommends for IPv4. */
    public static final long TIMEOUT_MILLIS = 60_000;
    /** Beyond this many unfinished packets, the link that has most gives up its oldest. */
    public static final int MAX_PACKETS = 64;

    private static final int MAX_FRAGMENTS = 256;

    private final FairMap<List<Object>, Partial> partials = new FairMap<>(MAX_PACKETS);
    private final BiConsumer<IpPacket, T> abandoned;
    private final Function<T, Object> linkOf;

    /** {@code abandoned} hears of each packet given up unfinished: its lowest fragment, and its first one's origin. */
    public Reassembler(BiConsumer<IpPacket, T> abandoned) {
        this(abandoned, origin -> "the only link");
    }

    /** Keeps links apart, so that fragments from one neither spoil nor crowd out the packets of another. */
    public Reassembler(BiConsumer<IpPacket, T> abandoned, Function<T, Object> linkOf) {
        this.abandoned = abandoned;
        this.linkOf = linkOf;
    }

    /** The whole packet if this fragment completes it, a failure if it spoils it, and otherwise nothing yet. */
    public Optional<Decoded<IpPacket>> add(IpPacket fragment, T origin, long nowMillis) {
        expire(nowMillis);
        Object link = linkOf.apply(origin);
        List<Object> key = List.of(
                link, fragment.source(), fragment.destination(), fragment.protocol(), fragment.identification());
        Partial known = partials.get(key);
        Partial partial = known != null ? known : new Partial(key, origin, nowMillis);
        Optional<Decoded<IpPacket>> result = partial.add(fragment);
        if (result.isPresent()) {
            partials.remove(key);
        } else if (known == null) {
            Optional.ofNullable(partials.put(link, key, partial)).ifPresent(this::abandon);
        }
        return result;
    }

    /** Gives up the packets whose time has run out. */
    public void expire(long nowMillis) {
        for (Partial oldest = partials.oldest();
                oldest != null && oldest.startMillis <= nowMillis - TIMEOUT_MILLIS;
                oldest = partials.oldest()) {
            partials.remove(oldest.key);
            abandon(oldest);
        }
    }

    public boolean isEmpty() {
        return partials.oldest() == null;
    }

    private void abandon(Partial partial) {
        abandoned.accept(partial.lowest(), partial.origin);
    }

    private static int end(IpPacket fragment) {
        return fragment.fragmentOffset() + fragment.payloadLength();
    }

    private final class Partial {
        private final List<Object> key;
        private final T origin;
        private final long startMillis;
        private final TreeMap<Integer, IpPacket> byOffset = new TreeMap<>();
        private int receivedBytes;

        Partial(List<Object> key, T origin, long startMillis) {
            this.key = key;
            this.origin = origin;
            this.startMillis = startMillis;
        }

        IpPacket lowest() {
            return byOffset.firstEntry().getValue();
        }

        Optional<Decoded<IpPacket>> add(IpPacket fragment) {
            if (fragment.payloadLength() == 0 || (fragment.moreFragments() && fragment.payloadLength() % 8 != 0)) {
                return failure(Reason.BAD_LENGTH, "a fragment of " + fragment.payloadLength() + " bytes");
            }
            IpPacket twin = byOffset.get(fragment.fragmentOffset());
            if (twin != null && Arrays.equals(twin.payload(), fragment.payload())) {
                return Optional.empty();
            }
            if (conflicts(fragment)) {
                return failure(Reason.BAD_FIELD, "fragments overlap or disagree on the end"); // RFC 5722
            }
            if (byOffset.size() == MAX_FRAGMENTS) {
                return failure(Reason.BAD_LENGTH, "more than " + MAX_FRAGMENTS + " fragments");
            }
            byOffset.put(fragment.fragmentOffset(), fragment);
            receivedBytes += fragment.payloadLength();
            IpPacket last = byOffset.lastEntry().getValue();
            return !last.moreFragments() && receivedBytes == end(last) ? Optional.of(join()) : Optional.empty();
        }

        private boolean conflicts(IpPacket fragment) {
            Map.Entry<Integer, IpPacket> before = byOffset.floorEntry(fragment.fragmentOffset());
            Map.Entry<Integer, IpPacket> after = byOffset.higherEntry(fragment.fragmentOffset());
            return (before != null && !mayPrecede(before.getValue(), fragment))
                    || (after != null && !mayPrecede(fragment, after.getValue()));
        }

        private boolean mayPrecede(IpPacket earlier, IpPacket later) {
            return earlier.moreFragments() && end(earlier) <= later.fragmentOffset();
        }

        private Decoded<IpPacket> join() {
            ByteWriter payload = new ByteWriter();
            byOffset.values().forEach(fragment -> payload.bytes(fragment.payload()));
            return Fragments.join(lowest(), payload.toBytes());
        }

        private Optional<Decoded<IpPacket>> failure(Reason reason, String detail) {
            return Optional.of(Decoded.failure(reason, detail));
        }
    }
}
