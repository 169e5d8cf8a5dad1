package org.pimfabric.router.link;

import com.google.auto.value.AutoValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.FairMap;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.ip.Arp;
import org.pimfabric.packet.ip.IpPacket;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.router.core.Context;
import org.pimfabric.router.core.Interface;
import org.pimfabric.router.core.InterfaceSet;
import org.pimfabric.router.core.Timer;

/** The MACs of hosts on our links, and the packets that wait while we ask for one. All of it is bounded, and shared fairly. */
final class NextHops {
    /** An older MAC is still used, while we ask again. Hellos keep a PIM neighbour's younger than this. */
    static final long FRESH_MILLIS = 60_000;
    /** RFC 4861 10: RETRANS_TIMER, which is also the fastest that RFC 1122 2.3.2.1 lets us send ARP. */
    static final long RETRY_MILLIS = 1000;

    static final int ATTEMPTS = 3;

    /** The most that one interface's packets may cause. All together may cause twice as many. */
    static final int MAX_QUESTIONS = 1024;
    /** For one next hop, so that a silent one cannot crowd the others out. */
    static final int MAX_WAITING_PACKETS = 256;

    private static final int MAX_WAITING_BYTES = 8 << 20;
    private static final int MAX_KNOWN = 16_384;

    private final Context context;
    private final Egress egress;
    private final FairMap<Host, Sighting> known = new FairMap<>(MAX_KNOWN);
    private final Map<Host, Question> questions = new LinkedHashMap<>();
    private final SharedBuffer questionRoom = new SharedBuffer(2 * MAX_QUESTIONS);
    private final SharedBuffer waitingRoom = new SharedBuffer(MAX_WAITING_BYTES);

    /** The interface whose packet is being handled, which pays for what that makes wait. Empty between packets. */
    private String cause = "";

    NextHops(Context context, Egress egress) {
        this.context = context;
        this.egress = egress;
    }

    void setCause(@Nullable Interface on) {
        cause = on == null ? "" : on.name();
    }

    /** Sends to a next hop that is on one of {@code candidates}, which must not be empty, asking on each if need be. */
    void send(InterfaceSet candidates, Address nextHop, Outgoing outgoing) {
        Host host = Host.of(candidates, nextHop);
        Interface first = candidates.iterator().next();
        Sighting sighting = known.get(host);
        if (sighting != null) {
            egress.send(first, sighting.mac, outgoing);
            if (context.now() - sighting.time > FRESH_MILLIS) {
                ask(host);
            }
            return;
        }
        ask(host);
        Question question = questions.get(host);
        if (question == null || !question.enqueue(outgoing)) {
            Drop.NEXT_HOP_QUEUE_FULL.count(context, first);
        }
    }

    void probe(Interface on, Address address) {
        ask(Host.of(on.alone(), address));
    }

    boolean knows(Interface on, Address address) {
        return known.get(Host.of(on.alone(), address)) != null;
    }

    /** Notes a host's MAC and interface, and sends what has waited for them. */
    void learn(Interface on, Address address, Mac mac) {
        Host host = Host.of(on.alone(), address);
        known.put(on, host, new Sighting(mac, context.now()));

        context.mrib().locate(address, on);
        if (questions.isEmpty()) {
            return;
        }
        InterfaceSet subnet = context.mrib().interfacesOn(address);
        for (Host asked : List.of(Host.of(subnet, address), host)) {
            Question question = questions.get(asked);
            if (question != null && asked.candidates().contains(on)) {
                question.close().forEach(outgoing -> egress.send(on, mac, outgoing));
            }
        }
    }

    void forget(Interface down) {
        known.removeAllOf(down);
        for (Question question : List.copyOf(questions.values())) {
            if (question.host.candidates().contains(down)) {
                InterfaceSet others = question.host.candidates().without(down);
                List<Outgoing> waiting = question.close();
                if (others.isEmpty()) {
                    waiting.forEach(unused -> Drop.NEXT_HOP_SILENT.count(context, down));
                } else {
                    waiting.forEach(outgoing -> send(others, question.host.address(), outgoing));
                }
            }
        }
    }

    private void ask(Host host) {
        if (!questions.containsKey(host) && questionRoom.take(cause, 1)) {
            Question question = new Question(host);
            questions.put(host, question);
            question.attempt();
        }
    }

    private void solicit(Interface on, Address target) {
        Mac mac = on.config().mac();
        // Some hosts answer only a sender in their own subnet.
        Address source = on.addresses().stream()
                .filter(own -> own.subnet().contains(target))
                .map(InterfaceAddress::address)
                .findFirst()
                .orElse(on.address());
        if (target.family() == Family.IPV4) {
            egress.send(on, Mac.BROADCAST, Arp.request(mac, source, target));
        } else {
            Ndp solicitation = Ndp.solicitation(target, mac);
            IpPacket packet = solicitation.toPacket(source, Ndp.solicitedNodeGroup(target));
            egress.sendToGroup(on, Outgoing.own(packet, Names.of(solicitation)));
        }
    }

    /** An address, and the interfaces that it may be on. Only a host with a single one is ever known. */
    @AutoValue
    abstract static class Host {
        static Host of(InterfaceSet candidates, Address address) {
            return new AutoValue_NextHops_Host(candidates, address);
        }

        abstract InterfaceSet candidates();

        abstract Address address();
    }

    private static final class Sighting {
        final Mac mac;
        final long time;

        Sighting(Mac mac, long time) {
            this.mac = mac;
            this.time = time;
        }
    }

    /** An ARP or NDP exchange that is under way. */
    private final class Question {
        final Host host;
        private final Timer retry = context.timers().create(this::attempt);
        private final String askedFor = cause;
        private final List<Outgoing> waiting = new ArrayList<>();
        private final Map<String, Integer> bytesByCause = new HashMap<>();
        private int attempts;

        Question(Host host) {
            this.host = host;
        }

        void attempt() {
            if (attempts++ < ATTEMPTS) {
                retry.set(RETRY_MILLIS);
                host.candidates().forEach(on -> solicit(on, host.address()));
            } else {
                known.remove(host);
                Interface first = host.candidates().iterator().next();
                close().forEach(unused -> Drop.NEXT_HOP_SILENT.count(context, first));
            }
        }

        boolean enqueue(Outgoing outgoing) {
            int length = outgoing.packet().length();
            if (waiting.size() == MAX_WAITING_PACKETS || !waitingRoom.take(cause, length)) {
                return false;
            }
            bytesByCause.merge(cause, length, Integer::sum);
            waiting.add(outgoing);
            return true;
        }

        /** Ends the exchange and returns what waited for it. */
        List<Outgoing> close() {
            retry.cancel();
            questions.remove(host);
            questionRoom.giveBack(askedFor, 1);
            bytesByCause.forEach(waitingRoom::giveBack);
            return waiting;
        }
    }
}
