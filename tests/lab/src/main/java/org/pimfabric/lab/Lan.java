package org.pimfabric.lab;

import java.nio.file.Path;
import java.util.List;
import java.util.function.Consumer;
import org.pcap4j.core.PcapHandle.PcapDirection;

/** A shared Ethernet segment: a Linux bridge that does no snooping, with a capture of all that crosses it. */
public final class Lan implements Wire {
    private final String name;
    private final String bridge;
    private final Path file;
    private final Capture capture;

    Lan(Lab lab, String name) {
        this.name = name;
        this.bridge = lab.devices().bridge();
        this.file = lab.file(name + ".pcap");
        this.capture = new Capture(bridge, PcapDirection.INOUT, lab.captureFilter());
        lab.onClose(() -> {
            capture.close();
            Capture.save(frames(), file);
        });
    }

    @Override
    public Lan lan() {
        return this;
    }

    public String name() {
        return name;
    }

    /** Every frame so far, whoever sent it. */
    public List<Frame> frames() {
        return capture.frames();
    }

    /** The frames that carried these packets natively. */
    public List<Frame> carried(Packets packets) {
        return packets.among(frames());
    }

    /** Shows the watcher each frame from now on, on the capture's thread. Injected frames are not shown. */
    public void watch(Consumer<Frame> watcher) {
        capture.watch(watcher);
    }

    /** Puts a frame on the wire as it is. */
    public void inject(byte[] frame) {
        capture.inject(frame);
    }

    /** How tshark reads the frames so far that pass a display filter: a line each, with the fields or a summary. */
    public List<String> tshark(String filter, String... fields) {
        return Tshark.read(Capture.save(frames(), file), filter, fields);
    }

    String bridge() {
        return bridge;
    }
}
