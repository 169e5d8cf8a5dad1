package org.pimfabric.lab;

import java.nio.file.Path;
import java.sql.Timestamp;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.function.Consumer;
import org.pcap4j.core.BpfProgram.BpfCompileMode;
import org.pcap4j.core.PcapDumper;
import org.pcap4j.core.PcapHandle;
import org.pcap4j.core.PcapHandle.PcapDirection;
import org.pcap4j.core.PcapNetworkInterface.PromiscuousMode;
import org.pcap4j.core.Pcaps;
import org.pcap4j.core.RawPacketListener;
import org.pcap4j.packet.namednumber.DataLinkType;
import org.pimfabric.lab.os.Io;

/** Records the frames on one network device. */
final class Capture implements AutoCloseable {
    private static final int SNAP_LENGTH = 2048;

    /** Each frame takes a snap length of it. The benchmarks ask for more, as FRR sends thousands of frames at once. */
    private static final int BUFFER_BYTES = Integer.getInteger("lab.captureMegabytes", 4) << 20;

    /** Enough for any test; a demo that is left running must not fill the memory. */
    private static final int FRAMES_KEPT = 50_000;

    private final PcapHandle handle;
    private final Thread reader;
    private final Deque<Frame> frames = new ArrayDeque<>();
    private final List<Consumer<Frame>> watchers = new CopyOnWriteArrayList<>();

    Capture(String device, PcapDirection direction, String filter) {
        handle = Io.get(() -> new PcapHandle.Builder(device)
                .snaplen(SNAP_LENGTH)
                .bufferSize(BUFFER_BYTES)
                .promiscuousMode(PromiscuousMode.PROMISCUOUS)
                .immediateMode(true)
                .direction(direction)
                .build());
        Io.run(() -> handle.setFilter(filter, BpfCompileMode.OPTIMIZE));
        RawPacketListener listener =
                bytes -> captured(new Frame(handle.getTimestamp().toInstant(), bytes));
        reader = Io.spawn("capture " + device, () -> {
            try {
                handle.loop(-1, listener);
            } catch (InterruptedException closed) {
                // This is how Pcap4J reports breakLoop.
            }
        });
    }

    synchronized List<Frame> frames() {
        return List.copyOf(frames);
    }

    /** Sends a frame, and records it, because a handle does not see its own. */
    void inject(byte[] frame) {
        add(new Frame(Instant.now(), frame.clone()));
        Io.run(() -> handle.sendPacket(frame));
    }

    void watch(Consumer<Frame> watcher) {
        watchers.add(watcher);
    }

    private void captured(Frame frame) {
        add(frame);
        watchers.forEach(watcher -> watcher.accept(frame));
    }

    private synchronized void add(Frame frame) {
        if (frames.size() == FRAMES_KEPT) {
            frames.removeFirst();
        }
        frames.add(frame);
    }

    static Path save(List<Frame> frames, Path file) {
        Io.run(() -> {
            try (PcapHandle dead = Pcaps.openDead(DataLinkType.EN10MB, SNAP_LENGTH);
                    PcapDumper dumper = dead.dumpOpen(file.toString())) {
                for (Frame frame : frames) {
                    dumper.dumpRaw(frame.bytes(), Timestamp.from(frame.time()));
                }
            }
        });
        return file;
    }

    @Override
    public void close() {
        Io.run(() -> {
            handle.breakLoop();
            reader.join();
        });
        handle.close();
    }
}
