package org.pimfabric.tools.capture;

import java.io.BufferedInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.zip.GZIPInputStream;

/** The frames of a capture, one at a time, so that files of any size and pipes can be read. */
public sealed interface CaptureReader permits PcapReader, PcapngReader {
    /**
     * Tells pcap from pcapng, gzipped or not, by the first bytes. The caller closes the stream.
     *
     * @throws IOException with a message for the user
     */
    static CaptureReader open(InputStream stream) throws IOException {
        int gzipMagic = 0x1f8b;
        InputStream in = new BufferedInputStream(stream);
        if ((peekMagic(in) >>> 16) == gzipMagic) {
            in = new BufferedInputStream(new GZIPInputStream(in));
        }
        int magic = peekMagic(in);
        return magic == PcapngReader.SECTION_HEADER
                ? new PcapngReader(new CaptureInput(in))
                : new PcapReader(new CaptureInput(in), magic);
    }

    private static int peekMagic(InputStream in) throws IOException {
        in.mark(Integer.BYTES);
        byte[] magic = in.readNBytes(Integer.BYTES);
        in.reset();
        if (magic.length < Integer.BYTES) {
            throw new IOException(magic.length == 0 ? "the file is empty" : "not a pcap or pcapng file");
        }
        return ByteBuffer.wrap(magic).getInt();
    }

    /**
     * The next frame, or nothing at the end of the file.
     *
     * @throws IOException with a message for the user, if the file is damaged or cut short
     */
    Optional<CapturedFrame> next() throws IOException;
}
