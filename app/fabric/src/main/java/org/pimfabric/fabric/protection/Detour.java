package org.pimfabric.fabric.protection;

import com.google.auto.value.AutoValue;
import com.google.auto.value.extension.memoized.Memoized;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.pimfabric.fabric.rules.Bucket;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.Layout;
import org.pimfabric.fabric.rules.Match;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Mac;

/**
 * A tunnel around one link, which all streams on that link share. Its packets bear a mark in their destination MAC, so
 * that it can cross their own trees. Another path has another mark, so no mixture of old and new rules makes a loop.
 */
@AutoValue
public abstract class Detour {
    /** A locally administered unicast prefix. */
    private static final long MARK_PREFIX = 0x0e;

    public abstract Link around();

    public abstract List<Link> path();

    public static Detour of(Link around, List<Link> path) {
        return new AutoValue_Detour(around, List.copyOf(path));
    }

    public Port start() {
        return path().get(0).from();
    }

    public Port end() {
        return path().get(path().size() - 1).to();
    }

    /** The same in every run, so that a successor lays the same rules. */
    @Memoized
    public Mac mark() {
        long hash = around().fingerprint(0);
        for (Link link : path()) {
            hash = link.fingerprint(hash);
        }
        byte[] bits = ByteBuffer.allocate(Long.BYTES)
                .putLong(MARK_PREFIX << 40 | hash >>> 24)
                .array();
        return Mac.of(Arrays.copyOfRange(bits, Long.BYTES - Mac.BYTES, Long.BYTES));
    }

    /** The rules along the way, and one at the end that drops a stream which has no rule there to take the mark off. */
    public List<Flow> flows() {
        List<Flow> flows = new ArrayList<>();
        for (int i = 0; i < path().size(); i++) {
            Port in = path().get(i).to();
            Match marked =
                    Match.builder().inPort(in.number()).destinationMac(mark()).build();
            Flow.Key key = Flow.Key.of(in.device(), Layout.MAIN_TABLE, Layout.DETOUR_PRIORITY, marked);
            flows.add(
                    in.equals(end())
                            ? Flow.dropping(key)
                            : Flow.forwarding(
                                    key,
                                    List.of(Bucket.unchanged(
                                            path().get(i + 1).from().number())),
                                    null,
                                    null));
        }
        return flows;
    }

    @Memoized
    @Override
    public abstract int hashCode();
}
