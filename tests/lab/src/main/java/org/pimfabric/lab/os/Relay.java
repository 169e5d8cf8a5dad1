package org.pimfabric.lab.os;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicInteger;

/** Carries TCP connections from a loopback port in one namespace to a loopback port in another. */
public final class Relay implements AutoCloseable {
    /** Copies one direction of a connection until it ends. */
    public interface Pump {
        void copy(InputStream from, OutputStream to) throws IOException;
    }

    private final ServerSocket listener;
    private final Set<Socket> sockets = ConcurrentHashMap.newKeySet();
    private final AtomicInteger connections = new AtomicInteger();
    private volatile boolean refusing;

    /** Listens on the port, or with 0 on any free one. */
    public Relay(Namespace from, int port, Namespace to, int targetPort, Pump toTarget, Pump fromTarget) {
        listener = from.inside(() -> new ServerSocket(port, 50, InetAddress.getLoopbackAddress()));
        Io.spawn("relay to " + targetPort, () -> {
            while (!listener.isClosed()) {
                accept(to, targetPort, toTarget, fromTarget);
            }
        });
    }

    public Relay(Namespace from, int port, Namespace to, int targetPort) {
        this(from, port, to, targetPort, InputStream::transferTo, InputStream::transferTo);
    }

    public int port() {
        return listener.getLocalPort();
    }

    /** How many connections have reached the target. */
    public int connections() {
        return connections.get();
    }

    private void accept(Namespace to, int targetPort, Pump toTarget, Pump fromTarget) throws IOException {
        Socket client;
        try {
            client = listener.accept();
        } catch (IOException closed) {
            return;
        }
        if (refusing) {
            client.close();
            return;
        }
        Socket target;
        try {
            target = to.inside(() -> new Socket(InetAddress.getLoopbackAddress(), targetPort));
        } catch (IllegalStateException refused) {
            client.close();
            return;
        }
        connections.incrementAndGet();
        pump(client, target, toTarget);
        pump(target, client, fromTarget);
    }

    private void pump(Socket from, Socket to, Pump pump) {
        sockets.add(from);
        Io.spawn("relay", () -> {
            try (from;
                    to) {
                to.setTcpNoDelay(true);
                pump.copy(from.getInputStream(), to.getOutputStream());
            } catch (IOException ended) {
                // Either end has gone, and closing both tells the other.
            } finally {
                sockets.remove(from);
            }
        });
    }

    /** While it refuses, it has no connection and ends each new one at once. */
    public void refuse(boolean value) {
        refusing = value;
        if (value) {
            hangUp();
        }
    }

    /** Ends the open connections, and goes on accepting new ones. */
    public void hangUp() {
        sockets.forEach(socket -> Io.run(socket::close));
    }

    @Override
    public void close() {
        Io.run(listener::close);
        hangUp();
    }
}
