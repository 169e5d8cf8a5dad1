package org.pimfabric.simulator.network;

import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.List;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.router.forwarding.SourceGroup;

/** Numbers every data packet, and records where it goes. */
public final class Census {
    private static final int TTL = 32;
    private static final int PORT = 5000;
    private static final int UDP_HEADER_LENGTH = 8;

    /** One packet's way through the network. Each list has an item for every time that the thing happened. */
    public static final class Trip {
        public final int number;
        public final long sentAt;
        public final SourceGroup stream;

        /** Who put it on a LAN, the source first. */
        public final List<Station> sentBy = new ArrayList<>();

        /** The interfaces at which a router took it and passed it on. */
        public final List<Attachment> takenAt = new ArrayList<>();

        /** The interfaces at which a switch sent it to its controller. */
        public final List<Attachment> puntedAt = new ArrayList<>();

        public final List<Host> receivedBy = new ArrayList<>();

        private Trip(int number, long sentAt, SourceGroup stream) {
            this.number = number;
            this.sentAt = sentAt;
            this.stream = stream;
        }

        public List<Lan> lans() {
            return sentBy.stream().map(Station::lan).toList();
        }

        @Override
        public String toString() {
            return "packet " + number + " of " + stream + ", sent by " + sentBy;
        }
    }

    private final List<Trip> trips = new ArrayList<>();

    /** Returns the packets that sources sent from {@code from} until just before {@code to}. */
    public List<Trip> sentBetween(long from, long to) {
        return trips.stream()
                .filter(trip -> trip.sentAt >= from && trip.sentAt < to)
                .toList();
    }

    IpPacket issue(SourceGroup stream, long now) {
        byte[] payload = ByteBuffer.allocate(16).putInt(trips.size()).array();
        trips.add(new Trip(trips.size(), now, stream));
        return UdpDatagram.of(PORT, PORT, payload).toPacket(stream.source(), stream.group(), TTL);
    }

    void carried(IpPacket packet, Station from) {
        tripOf(packet).sentBy.add(from);
    }

    Trip tripOf(IpPacket packet) {
        return trips.get(numberOf(packet));
    }

    static int numberOf(IpPacket packet) {
        return ByteBuffer.wrap(packet.payload()).getInt(UDP_HEADER_LENGTH);
    }
}
