package org.pimfabric.tools.capture;

import java.time.Instant;
import java.util.Optional;
import org.pimfabric.packet.bytes.Bytes;

/**
 * One frame of a capture.
 *
 * @param number its place in the file, from 1
 * @param time when it was captured, if the file says
 * @param linkType its LINKTYPE_ number
 * @param lengthOnWire more than the length of {@code bytes} if the capture kept only the start
 */
public record CapturedFrame(long number, Optional<Instant> time, int linkType, Bytes bytes, long lengthOnWire) {
    public boolean isCut() {
        return lengthOnWire > bytes.length();
    }
}
