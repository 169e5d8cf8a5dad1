package org.pimfabric.tools.qualify;

import java.io.EOFException;
import java.io.IOException;
import java.io.PrintWriter;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.net.SocketException;
import java.net.SocketTimeoutException;
import java.time.Duration;
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.pimfabric.config.Text;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Spec;

/** The command line of {@code qualify}. */
@Command(name = "qualify", description = "Tries one spare switch, and says what the app could do on it.")
public final class QualifyCommand implements Callable<Integer> {
    private static final Duration TIME_FOR_TRIALS = Duration.ofSeconds(40);
    private static final int HIGHEST_FIRST_TABLE = 251;
    private static final int HIGHEST_PORT = 65_535;
    private static final int MOST_CONNECTIONS = 4;
    private static final int LONGEST_WAIT = 3_600;

    @Option(names = "--address", description = "The address to listen on; by default, all.")
    @Nullable
    InetAddress address;

    @Option(names = "--port", description = "The TCP port to listen on.")
    int port = 6653;

    @Option(names = "--wait", paramLabel = "SECONDS", description = "How long to wait for the switch.")
    int waitSeconds = 120;

    @Option(names = "--first-table", description = "As dataPlane.firstTable.")
    int firstTable;

    @Option(names = "--force", description = "Go on although the switch holds other rules. They are left as they are.")
    boolean force;

    @Option(names = "--json", description = "Print the report as JSON.")
    boolean json;

    @Spec
    @Nullable
    CommandSpec spec;

    @Override
    public Integer call() throws InterruptedException {
        CommandLine commandLine = Objects.requireNonNull(spec).commandLine();
        requireWithin(commandLine, "--port", port, 1, HIGHEST_PORT);
        requireWithin(commandLine, "--wait", waitSeconds, 1, LONGEST_WAIT);
        requireWithin(commandLine, "--first-table", firstTable, 0, HIGHEST_FIRST_TABLE);
        PrintWriter err = commandLine.getErr();
        try (ServerSocket server = listen()) {
            err.println("Point one spare switch at TCP port " + port + " of this machine, with OpenFlow 1.3.");
            return qualifyFirstToAnswer(server, commandLine.getOut());
        } catch (EOFException e) {
            err.println("pimfabric qualify: the switch has closed the connection");
        } catch (SocketTimeoutException e) {
            err.println("pimfabric qualify: the switch has stopped answering");
        } catch (IOException e) {
            err.println("pimfabric qualify: " + Text.printable(String.valueOf(e.getMessage())));
        }
        return 1;
    }

    private static void requireWithin(CommandLine commandLine, String option, int value, int least, int most) {
        if (value < least || value > most) {
            throw new CommandLine.ParameterException(commandLine, option + " must be from " + least + " to " + most);
        }
    }

    private ServerSocket listen() throws IOException {
        try {
            ServerSocket server = new ServerSocket(port, 1, address);
            server.setSoTimeout((int) TimeUnit.SECONDS.toMillis(waitSeconds));
            return server;
        } catch (IOException e) {
            throw new IOException("cannot listen on port " + port + ": " + e.getMessage(), e);
        }
    }

    /** A switch gives up a connection that is slow to be greeted, and makes another. Nothing is written by then. */
    private int qualifyFirstToAnswer(ServerSocket server, PrintWriter out) throws IOException, InterruptedException {
        for (int attempt = 1; ; attempt++) {
            try (Socket socket = accept(server)) {
                SwitchConnection connection;
                SwitchFacts facts;
                try {
                    connection = new SwitchConnection(socket, Instant.now().plus(TIME_FOR_TRIALS));
                    facts = SwitchFacts.of(connection);
                } catch (EOFException | SocketException hungUp) {
                    if (attempt == MOST_CONNECTIONS) {
                        throw hungUp;
                    }
                    continue;
                }
                server.close();
                return qualify(connection, facts, out);
            }
        }
    }

    private Socket accept(ServerSocket server) throws IOException {
        try {
            return server.accept();
        } catch (SocketTimeoutException e) {
            throw new IOException("no switch has connected in " + waitSeconds + " s", e);
        }
    }

    private int qualify(SwitchConnection connection, SwitchFacts facts, PrintWriter out)
            throws IOException, InterruptedException {
        long before = SwitchFacts.entriesIn(connection);
        if (before > 0 && !force) {
            throw new IOException(facts.device() + " is not empty (flows, groups and meters: " + before
                    + "), so it may be in use. Nothing was written; --force goes on.");
        }
        Qualification found = Qualification.of(connection, facts, firstTable);
        (json ? List.of(QualifyReport.json(found).toPrettyString()) : QualifyReport.text(found)).forEach(out::println);
        long left = SwitchFacts.entriesIn(connection) - before;
        if (left > 0) {
            throw new IOException("the switch has not removed " + left + " of the trial's entries; clear it by hand");
        }
        return found.isUsable() ? 0 : 1;
    }
}
