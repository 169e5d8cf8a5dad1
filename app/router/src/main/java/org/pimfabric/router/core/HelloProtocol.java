package org.pimfabric.router.core;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.PimTimers;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.view.EventView;
import org.pimfabric.router.view.LimitView;

/** RFC 7761 4.3: sends Hellos, keeps the neighbour tables and elects the DRs. */
public final class HelloProtocol {
    private static final int DEFAULT_HOLDTIME_SECONDS = 105;
    /** The RFC allows up to Triggered_Hello_Delay. No tree grows until the Hellos are through, so we take less. */
    private static final long LONGEST_TRIGGERED_DELAY = PimTimers.TRIGGERED_HELLO_DELAY / 5;

    /** Who must hear of changes, besides the routes that watch the MRIB. */
    public interface Listener {
        /** A neighbour is new or has restarted; {@code previousDr} was DR before its Hello. */
        void neighborStarted(Neighbor neighbor, Address previousDr);

        /** An interface has gained its first neighbour or lost its last. */
        void neighborPresenceChanged(Interface on);

        /** We have become DR, or stopped being it. */
        void drRoleChanged(Interface on);
    }

    /** The sending side on one interface. */
    private final class Speaker {
        final Interface on;
        final long generationId = Integer.toUnsignedLong(context.random().nextInt());
        final Timer periodic;
        final Timer triggered;

        @Nullable
        Hello lastSent;

        Speaker(Interface on) {
            this.on = on;
            this.periodic = context.timers().create(this::sendPeriodic);
            this.triggered = context.timers().create(this::send);
        }

        void sendPeriodic() {
            periodic.set(on.config().helloPeriod());
            send();
        }

        void send() {
            triggered.cancel();
            if (!on.config().passive()) {
                lastSent = hello();
                transmitter.sendOnLink(on, context.family().allPimRouters(), lastSent);
            }
        }

        void sayGoodbye() {
            if (lastSent != null) {
                transmitter.sendOnLink(
                        on,
                        context.family().allPimRouters(),
                        lastSent.toBuilder().holdtimeSeconds(0).build());
                lastSent = null;
            }
        }

        Hello hello() {
            InterfaceConfig config = on.config();
            Integer holdtime = config.helloHoldtimeSeconds();
            Hello.Builder hello = Hello.builder()
                    .holdtimeSeconds(holdtime != null ? holdtime : Holdtime.forPeriod(config.helloPeriod()))
                    .lanPruneDelay(Hello.LanPruneDelay.of(false, config.propagationDelay(), config.overrideInterval()))
                    .drPriority(config.drPriority())
                    .generationId(generationId)
                    .addresses(on.addresses().stream()
                            .skip(1)
                            .map(InterfaceAddress::address)
                            .collect(Collectors.toList()));
            RouterConfig router = context.config();
            if (router.stateRefresh()
                    && (router.sparseDense() || !router.denseGroups().isEmpty() || on.facesDenseDomain())) {
                hello.stateRefreshIntervalSeconds(
                        Holdtime.ofMillis(router.timers().stateRefreshInterval()));
            }
            return hello.build();
        }
    }

    private final Context context;
    private final Transmitter transmitter;
    private final Listener listener;
    private final Map<Interface, Speaker> speakers = new LinkedHashMap<>();

    public HelloProtocol(Context context, Transmitter transmitter, Listener listener) {
        this.context = context;
        this.transmitter = transmitter;
        this.listener = listener;
    }

    public void interfaceUp(Interface on) {
        Speaker speaker = new Speaker(on);
        speakers.put(on, speaker);
        speaker.periodic.set(context.between(0, LONGEST_TRIGGERED_DELAY));
    }

    /** Stops on an interface, with a Hello of holdtime zero if the link can still carry one. */
    public void interfaceDown(Interface on, boolean sayGoodbye) {
        Speaker speaker = Objects.requireNonNull(speakers.remove(on));
        speaker.periodic.cancel();
        speaker.triggered.cancel();
        if (sayGoodbye) {
            speaker.sayGoodbye();
        }
        dropNeighbors(on, "its interface went down");
    }

    /** Says Hello, and has the Joins repeated, on a link where our messages have been lost for a while. */
    public void catchUp(Interface on) {
        Objects.requireNonNull(speakers.get(on)).send();
        on.neighbors().all().forEach(Neighbor::missedOurMessages);
        context.mrib().touch(rpf -> rpf.iface() == on);
    }

    /** Announces at once whatever the new configuration changes in our Hellos. */
    public void reconfigure() {
        for (Speaker speaker : speakers.values()) {
            speaker.periodic.decreaseTo(speaker.on.config().helloPeriod());
            if (speaker.on.config().passive()) {
                speaker.sayGoodbye();
            } else if (speaker.lastSent == null) {
                speaker.periodic.decreaseTo(LONGEST_TRIGGERED_DELAY);
            } else if (!speaker.lastSent.equals(speaker.hello())) {
                speaker.send();
            }
            for (Neighbor neighbor : List.copyOf(speaker.on.neighbors().all())) {
                if (!speaker.on.allowsNeighbor(neighbor.address())) {
                    drop(neighbor, "it is no longer allowed");
                }
            }
            elect(speaker.on, "our DR priority changed");
        }
    }

    /** Sends a message on a link, after a Hello if a neighbour may not know us yet (RFC 7761 4.3.1). */
    public void send(Interface on, Address destination, PimMessage message) {
        Speaker speaker = speakers.get(on);
        if (speaker == null || on.config().passive()) {
            return;
        }
        if (speaker.lastSent == null || speaker.triggered.isRunning()) {
            speaker.send();
        }
        transmitter.sendOnLink(on, destination, message);
    }

    /** Returns the size to which messages for a link are packed. */
    public int mtu(Interface on) {
        return context.pimMtu(on);
    }

    /** Sends to ALL-PIM-ROUTERS, as {@link #send(Interface, Address, PimMessage)} does. */
    public void send(Interface on, PimMessage message) {
        send(on, context.family().allPimRouters(), message);
    }

    public void receive(Interface on, Address sender, Hello hello) {
        Neighbors neighbors = on.neighbors();
        Neighbor known = neighbors.get(sender);
        int holdtime = hello.holdtimeSeconds().orElse(DEFAULT_HOLDTIME_SECONDS);
        if (holdtime == 0) {
            if (known != null) {
                drop(known, "it said goodbye");
            }
            return;
        }
        if (known == null && !admits(on, sender)) {
            return;
        }
        Address previousDr = neighbors.dr();
        Neighbor neighbor = known != null
                ? known
                : new Neighbor(on, sender, hello, context.timers(), silent -> drop(silent, "its holdtime ran out"));
        boolean restarted = neighbor.update(hello, context.now());
        neighbor.liveness.set(Holdtime.toMillis(holdtime));
        neighbors.add(neighbor);
        if (neighbors.claimSecondaryAddresses(neighbor) || known == null) {
            context.mrib().neighborsChanged();
        }
        if (known == null) {
            context.quotas().charge(LimitView.Kind.NEIGHBORS, on, 1);
            record(on, "neighbour " + sender + " up", "its first Hello");
            if (neighbors.count() == 1) {
                listener.neighborPresenceChanged(on);
            }
        } else if (restarted) {
            record(on, "neighbour " + sender + " restarted", "its Generation ID changed");
            context.mrib().touch(rpf -> rpf.neighbor() == neighbor);
            neighbors.touchAssertLosers();
        }
        elect(on, "a Hello from " + sender);
        if (known == null || restarted) {
            Objects.requireNonNull(speakers.get(on)).triggered.decreaseTo(context.between(0, LONGEST_TRIGGERED_DELAY));
            listener.neighborStarted(neighbor, previousDr);
        }
    }

    private boolean admits(Interface on, Address sender) {
        if (!on.allowsNeighbor(sender)) {
            context.counters().dropped(on, "neighbor-not-allowed");
            return false;
        }
        return context.quotas().admits(LimitView.Kind.NEIGHBORS, on);
    }

    public void dropNeighbors(Interface on, String cause) {
        List.copyOf(on.neighbors().all()).forEach(neighbor -> drop(neighbor, cause));
    }

    private void drop(Neighbor neighbor, String cause) {
        Interface on = neighbor.on();
        neighbor.liveness.cancel();
        on.neighbors().remove(neighbor);
        context.quotas().charge(LimitView.Kind.NEIGHBORS, on, -1);
        on.neighbors().touchAssertLosers();
        record(on, "neighbour " + neighbor + " down", cause);
        context.mrib().neighborsChanged();
        if (on.neighbors().count() == 0) {
            listener.neighborPresenceChanged(on);
        }
        elect(on, "neighbour " + neighbor + " went down");
    }

    private void elect(Interface on, String cause) {
        boolean wasDr = on.isDr();
        if (on.neighbors().elect()) {
            context.journal()
                    .record(
                            EventView.Kind.DR,
                            on,
                            null,
                            null,
                            "the DR is " + on.neighbors().dr(),
                            cause);
            if (on.isDr() != wasDr) {
                listener.drRoleChanged(on);
            }
        }
    }

    private void record(Interface on, String change, String cause) {
        context.journal().record(EventView.Kind.NEIGHBOR, on, null, null, change, cause);
    }
}
