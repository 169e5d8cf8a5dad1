package org.pimfabric.lab.bench;

import java.time.Duration;
import java.time.Instant;
import java.util.List;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.os.Wait;

/** What running streams lose, in a full controller, when an uplink or the controller fails and comes back. */
final class OutageBenchmark {
    /** A restarted router keeps an unclaimed stream for 90 s, so only after that has it shown that it keeps them all. */
    private static final Duration WATCH_AFTER_RESTART = Duration.ofSeconds(100);

    private final Transit transit;
    private final Fabric fabric;
    private final Traffic traffic;
    private final int streams;
    private final boolean full;
    private final List<Integer> live;

    OutageBenchmark(Transit transit, Traffic traffic, int streams, boolean full) {
        this.transit = transit;
        this.traffic = traffic;
        this.streams = streams;
        this.full = full;
        fabric = transit.fabric;
        live = traffic.streamsOverEachSpine();
    }

    void cutUplinks() {
        Duration down = Duration.ofSeconds(full ? 20 : 2);
        Table.title("Each uplink cut for %d s and restored, in turn, under %,d streams"
                .formatted(down.toSeconds(), streams));
        for (String spine : LeafSpine.SPINES) {
            Traffic.Loss loss = traffic.lossDuring(live, () -> {
                fabric.cut(LeafSpine.LEAF_1, spine);
                Machine.pause(down);
                fabric.restore(LeafSpine.LEAF_1, spine);
                Machine.pause(down);
            });
            Table.atMost("ms of a stream lost, uplink to " + spine, loss.millis(), 50);
            Table.note(loss.detail());
        }
    }

    void restart() {
        Table.title("The controller killed and started again, under %,d streams".formatted(streams));
        int flows = streamFlows();
        Traffic.Loss loss = traffic.lossDuring(live, () -> {
            Instant killed = Instant.now();
            fabric.controller().kill();
            fabric.controller().restart(fabric.netcfg());
            transit.meetNeighbours();
            Table.note("the router has its neighbours after %.0f s".formatted(secondsSince(killed)));
            transit.load.refresh(streams);
            Machine.pause(full ? WATCH_AFTER_RESTART : Duration.ofSeconds(10));
            Wait.until("the earlier rules have gone", Wait.LIMIT.multipliedBy(5), () -> {
                // Counting stalls the switches, which must not cost the streams a packet.
                Machine.pause(Duration.ofSeconds(3));
                return streamFlows() <= flows;
            });
            Table.note("watched for %.0f s, until no earlier rule was left".formatted(secondsSince(killed)));
        });
        if (!transit.holds(streams)) {
            throw new IllegalStateException("the restarted controller has dropped streams");
        }
        Table.atMost("packets lost by a running stream", loss.packets(), 0);
        Table.note(loss.detail());
        Table.note("resident at most: %.2f GB".formatted(new ControllerProcess().peakResidentBytes() / 1e9));
    }

    private int streamFlows() {
        return fabric.switches().stream().mapToInt(Transit::streamFlows).sum();
    }

    private static double secondsSince(Instant start) {
        return Samples.millis(start, Instant.now()) / 1000;
    }
}
