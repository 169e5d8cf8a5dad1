package org.pimfabric.router.core;

import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.router.view.NeighborView;

/** A PIM neighbour, as its latest Hello describes it (RFC 7761 4.3.2). */
public final class Neighbor {
    /** State that lasts for as long as the neighbour that asked for it. */
    public interface Dependant {
        /** The neighbour has gone or restarted, and so will never take its request back. */
        void neighborGone();
    }

    private final Interface on;
    private final Address address;
    final Timer liveness;
    private final Set<Dependant> dependants = new LinkedHashSet<>();

    /** The secondary addresses that {@link Neighbors} has entered for it. */
    Set<Address> claimed = Set.of();

    private Hello hello;
    private long since;
    private int restarts;
    private int outages;

    Neighbor(Interface on, Address address, Hello hello, Timers timers, Consumer<Neighbor> onExpiry) {
        this.on = on;
        this.address = address;
        this.hello = hello;
        this.since = timers.now();
        this.liveness = on.clock().create(() -> onExpiry.accept(this));
    }

    /** Takes a Hello, and returns whether its GenID shows that the neighbour has restarted. */
    boolean update(Hello latest, long now) {
        boolean restarted =
                latest.generationId().isPresent() && !latest.generationId().equals(hello.generationId());
        hello = latest;
        if (restarted) {
            restarts++;
            abandonDependants();
            since = now;
        }
        return restarted;
    }

    public void addDependant(Dependant state) {
        dependants.add(state);
    }

    public void removeDependant(Dependant state) {
        dependants.remove(state);
    }

    void abandonDependants() {
        dependants.forEach(Dependant::neighborGone);
        dependants.clear();
    }

    public Interface on() {
        return on;
    }

    public Address address() {
        return address;
    }

    public boolean isAlive() {
        return on.neighbors().get(address) == this;
    }

    /** Returns how often its GenID has changed. */
    public int restarts() {
        return restarts;
    }

    /** Returns how often it may have lost our Joins and Prunes: by a restart, or because we could not send them. */
    public int timesOutOfStep() {
        return restarts + outages;
    }

    void missedOurMessages() {
        outages++;
    }

    @Nullable
    Long drPriority() {
        return hello.drPriority().isPresent() ? hello.drPriority().getAsLong() : null;
    }

    boolean announcesLanPruneDelay() {
        return hello.lanPruneDelay().isPresent();
    }

    boolean tracksJoins() {
        return hello.lanPruneDelay().orElseThrow().trackingSupport();
    }

    int propagationDelay() {
        return hello.lanPruneDelay().orElseThrow().propagationDelayMillis();
    }

    int overrideInterval() {
        return hello.lanPruneDelay().orElseThrow().overrideIntervalMillis();
    }

    boolean stateRefreshCapable() {
        return hello.stateRefreshIntervalSeconds().isPresent();
    }

    /** Some routers list the other family's addresses too, which is no reason to refuse them. */
    List<Address> secondaryAddresses() {
        return hello.addresses().stream()
                .filter(each -> each.family() == address.family() && !each.equals(address))
                .collect(Collectors.toUnmodifiableList());
    }

    public NeighborView view(long now) {
        Long generationId =
                hello.generationId().isPresent() ? hello.generationId().getAsLong() : null;
        return NeighborView.of(
                on.name(),
                address,
                secondaryAddresses(),
                now - since,
                liveness.expiresIn(),
                drPriority(),
                generationId,
                on.neighbors().dr().equals(address),
                stateRefreshCapable());
    }

    @Override
    public String toString() {
        return address.toString();
    }
}
