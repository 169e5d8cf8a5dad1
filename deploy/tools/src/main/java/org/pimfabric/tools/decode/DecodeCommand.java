package org.pimfabric.tools.decode;

import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import java.util.Optional;
import java.util.SortedSet;
import java.util.TreeSet;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pimfabric.tools.capture.CaptureReader;
import org.pimfabric.tools.capture.CapturedFrame;
import org.pimfabric.tools.capture.LinkLayer;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The command line of {@code decode}. A malformed message is output like any other; only a bad file is a failure. */
@Command(
        name = "decode",
        description = "Prints each PIM, IGMP and MLD message in a pcap or pcapng file as the router reads it.")
public final class DecodeCommand implements Callable<Integer> {
    @Option(names = "--json", description = "Print one JSON object a line.")
    boolean json;

    @Parameters(paramLabel = "FILE", description = "The capture, which may be gzipped; - for standard input.")
    String file = "";

    @Spec
    @Nullable
    CommandSpec spec;

    @Override
    public Integer call() {
        CommandLine commandLine = Objects.requireNonNull(spec).commandLine();
        PrintWriter out = commandLine.getOut();
        Dissector dissector = new Dissector(message -> out.println(json ? message.toString() : TextFormat.of(message)));
        try (InputStream in = open()) {
            read(CaptureReader.open(in), dissector, out);
        } catch (IOException e) {
            commandLine.getErr().println("pimfabric decode: " + file + ": " + e.getMessage());
            return 1;
        }
        if (dissector.messages() == 0) {
            commandLine.getErr().println("pimfabric decode: " + file + " holds no PIM, IGMP or MLD message");
        }
        return 0;
    }

    private InputStream open() throws IOException {
        if (file.equals("-")) {
            return System.in;
        }
        Path path = Path.of(file);
        if (!Files.exists(path)) {
            throw new IOException("no such file");
        }
        if (Files.isDirectory(path)) {
            throw new IOException("a directory, not a capture file");
        }
        if (!Files.isReadable(path)) {
            throw new IOException("no permission to read it");
        }
        // The stream of Files.newInputStream seeks, which a named pipe cannot.
        return new FileInputStream(file);
    }

    private static void read(CaptureReader capture, Dissector dissector, PrintWriter out) throws IOException {
        SortedSet<Integer> unknownLinkTypes = new TreeSet<>();
        try {
            // checkError flushes, and tells when the reader of a pipe has had enough.
            for (Optional<CapturedFrame> next = capture.next();
                    next.isPresent() && !out.checkError();
                    next = capture.next()) {
                CapturedFrame frame = next.get();
                LinkLayer.of(frame.linkType())
                        .ifPresentOrElse(
                                layer -> layer.unwrap(frame).ifPresent(payload -> dissector.accept(frame, payload)),
                                () -> unknownLinkTypes.add(frame.linkType()));
            }
        } finally {
            dissector.finish();
            out.flush();
        }
        if (!unknownLinkTypes.isEmpty()) {
            throw new IOException("skipped the frames of link type " + unknownLinkTypes
                    + ": only Ethernet, Linux cooked, loopback and raw IP captures can be read");
        }
    }
}
