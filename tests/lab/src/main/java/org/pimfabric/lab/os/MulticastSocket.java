package org.pimfabric.lab.os;

import static org.pimfabric.lab.os.Libc.C;

import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import org.pimfabric.packet.Address;

/**
 * A kernel UDP socket for one group and port, of either family. The JDK's own cannot serve: it finds interfaces
 * through /proc/net, which shows the namespace of the JVM's first thread.
 */
public final class MulticastSocket implements AutoCloseable {
    private static final int AF_INET = 2;
    private static final int AF_INET6 = 10;
    private static final int SOCK_DGRAM = 2;
    private static final int SOL_SOCKET = 1;
    private static final int SO_REUSEADDR = 2;
    private static final int SO_RCVBUFFORCE = 33;
    private static final int SO_BINDTOIFINDEX = 62;
    private static final int SOL_IP = 0;
    private static final int IP_TOS = 1;
    private static final int IP_MULTICAST_TTL = 33;
    private static final int IP_MULTICAST_LOOP = 34;
    private static final int SOL_IPV6 = 41;
    private static final int IPV6_MULTICAST_HOPS = 18;
    private static final int IPV6_MULTICAST_LOOP = 19;
    private static final int IPV6_TCLASS = 67;
    private static final int MCAST_JOIN_GROUP = 42;
    private static final int MCAST_BLOCK_SOURCE = 43;
    private static final int MCAST_JOIN_SOURCE_GROUP = 46;
    private static final int SOCKADDR_STORAGE = 128;
    private static final int SHUT_RD = 0;

    private final int fd;
    private final int device;
    private final boolean ipv6;
    private final int level;
    private final byte[] group;

    /** Opens the socket on the interface whose index is {@code device}. */
    public MulticastSocket(Namespace namespace, int device, String group, int port) {
        this.device = device;
        this.ipv6 = group.contains(":");
        this.level = ipv6 ? SOL_IPV6 : SOL_IP;
        this.group = socketAddress(group, port);
        this.fd = namespace.inside(() -> C.socket(ipv6 ? AF_INET6 : AF_INET, SOCK_DGRAM | Libc.CLOSE_ON_EXEC, 0));
        set(SOL_SOCKET, SO_BINDTOIFINDEX, device);
    }

    public void listen() {
        set(SOL_SOCKET, SO_REUSEADDR, 1);
        set(SOL_SOCKET, SO_RCVBUFFORCE, 4 << 20);
        C.bind(fd, group, group.length);
    }

    public void join() {
        request(MCAST_JOIN_GROUP, group);
    }

    public void join(String source) {
        request(MCAST_JOIN_SOURCE_GROUP, group, socketAddress(source, 0));
    }

    public void block(String source) {
        request(MCAST_BLOCK_SOURCE, group, socketAddress(source, 0));
    }

    public void prepareToSend(int ttl, int trafficClass) {
        set(level, ipv6 ? IPV6_MULTICAST_HOPS : IP_MULTICAST_TTL, ttl);
        set(level, ipv6 ? IPV6_TCLASS : IP_TOS, trafficClass);
        set(level, ipv6 ? IPV6_MULTICAST_LOOP : IP_MULTICAST_LOOP, 0);
    }

    public void send(byte[] payload) {
        C.sendto(fd, payload, payload.length, 0, group, group.length);
    }

    /** Waits for a datagram and returns its length: 0 after {@link #stopReceiving}, negative if interrupted. */
    public int receive(byte[] buffer) {
        return (int) C.recv(fd, buffer, buffer.length, 0);
    }

    public void stopReceiving() {
        C.shutdown(fd, SHUT_RD);
    }

    /** Leaves the group, too. */
    @Override
    public void close() {
        C.close(fd);
    }

    /** Passes a group_req or a group_source_req (RFC 3678 5.1). */
    private void request(int option, byte[]... addresses) {
        byte[] request = new byte[Long.BYTES + SOCKADDR_STORAGE * addresses.length];
        ByteBuffer fields = struct(request).putInt(device).position(Long.BYTES);
        for (byte[] address : addresses) {
            fields.put(address);
        }
        C.setsockopt(fd, level, option, request, request.length);
    }

    private void set(int optionLevel, int option, int value) {
        byte[] bytes = new byte[Integer.BYTES];
        struct(bytes).putInt(value);
        C.setsockopt(fd, optionLevel, option, bytes, bytes.length);
    }

    private static byte[] socketAddress(String literal, int port) {
        byte[] address = Address.parse(literal).toBytes();
        boolean ipv6 = address.length > 4;
        byte[] storage = new byte[SOCKADDR_STORAGE];
        struct(storage)
                .putShort((short) (ipv6 ? AF_INET6 : AF_INET))
                .order(ByteOrder.BIG_ENDIAN)
                .putShort((short) port)
                .put(ipv6 ? 8 : 4, address);
        return storage;
    }

    private static ByteBuffer struct(byte[] bytes) {
        return ByteBuffer.wrap(bytes).order(ByteOrder.nativeOrder());
    }
}
