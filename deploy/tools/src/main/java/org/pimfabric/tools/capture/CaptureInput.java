package org.pimfabric.tools.capture;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;

/** The bytes of a capture file, with a count of its frames so that errors can say where they are. */
final class CaptureInput {
    /** Far above any frame, and low enough that a damaged length cannot exhaust memory. */
    private static final int MAX_RECORD_LENGTH = 16 << 20;

    private final InputStream in;
    private long frames;

    /** The stream must support {@code mark}. */
    CaptureInput(InputStream in) {
        this.in = in;
    }

    boolean atEnd() throws IOException {
        in.mark(1);
        boolean atEnd = readUpTo(1).length == 0;
        in.reset();
        return atEnd;
    }

    ByteBuffer read(long length, ByteOrder order) throws IOException {
        if (length < 0 || length > MAX_RECORD_LENGTH) {
            throw damaged("a record has an impossible length");
        }
        byte[] bytes = readUpTo((int) length);
        if (bytes.length < length) {
            throw cutShort();
        }
        return ByteBuffer.wrap(bytes).order(order);
    }

    /** Counts a frame and returns its number. */
    long countFrame() {
        return ++frames;
    }

    IOException damaged(String cause) {
        return new IOException("the file is damaged " + place() + ": " + cause);
    }

    private byte[] readUpTo(int length) throws IOException {
        try {
            return in.readNBytes(length);
        } catch (EOFException gzipEndedEarly) {
            throw cutShort();
        }
    }

    private IOException cutShort() {
        return new IOException("the file is cut short " + place());
    }

    private String place() {
        return frames == 0 ? "before its first frame" : "after frame " + frames;
    }
}
