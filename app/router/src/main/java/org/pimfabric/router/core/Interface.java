package org.pimfabric.router.core;

import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.ip.Ndp;
import org.pimfabric.router.config.InterfaceConfig;

/**
 * An interface that is up, in one address family. One that goes down, or changes its primary address, is gone for
 * good: what comes back is a new object.
 */
public final class Interface {
    static final Comparator<Interface> BY_INDEX = Comparator.comparingInt(Interface::index);

    private final int index;
    private final Address address;
    private final ListeningClock clock;
    private final InterfaceSet alone = new InterfaceSet(this);
    private final Neighbors neighbors = new Neighbors(this);
    private InterfaceConfig config;
    private List<InterfaceAddress> addresses;
    private InterfaceSet lan = alone;
    private boolean up = true;

    Interface(int index, Family family, InterfaceConfig config, Timers timers) {
        this.clock = new ListeningClock(timers);
        this.index = index;
        this.config = config;
        this.addresses = addressesOf(config, family);
        this.address = addresses.get(0).address();
    }

    /** Returns the addresses of a family with the primary first; none if the interface does not run the family. */
    public static List<InterfaceAddress> addressesOf(InterfaceConfig config, Family family) {
        List<InterfaceAddress> found = new ArrayList<>(config.addresses());
        found.removeIf(each -> each.address().family() != family);
        if (family == Family.IPV6 && !found.isEmpty()) {
            // RFC 7761 4.9: PIM speaks from a link-local address.
            found.sort(Comparator.comparing(each -> !each.address().isLinkLocal()));
            if (!found.get(0).address().isLinkLocal()) {
                found.add(0, InterfaceAddress.of(Ndp.linkLocalAddress(config.mac()), 64));
            }
        }
        return List.copyOf(found);
    }

    void reconfigure(InterfaceConfig changed) {
        config = changed;
        addresses = addressesOf(changed, family());
    }

    void goDown() {
        up = false;
    }

    public boolean isUp() {
        return up;
    }

    int index() {
        return index;
    }

    /** Returns the set that holds only this interface. */
    public InterfaceSet alone() {
        return alone;
    }

    public String name() {
        return config.name();
    }

    public Family family() {
        return address.family();
    }

    public InterfaceConfig config() {
        return config;
    }

    /** Returns the primary address. */
    public Address address() {
        return address;
    }

    /** Returns every address, the primary first. */
    public List<InterfaceAddress> addresses() {
        return addresses;
    }

    /** Returns the clock for the holdtimes of whatever is heard here. */
    public ListeningClock clock() {
        return clock;
    }

    public Neighbors neighbors() {
        return neighbors;
    }

    /** RFC 7761 4.3.2: I_am_DR(I). */
    public boolean isDr() {
        return neighbors.dr().equals(address);
    }

    /** Routers on different ports of a LAN do not hear each other, so one that beats us on any port is its DR. */
    public boolean isDrOfLan() {
        return lan.filter(Interface::isDr).size() == lan.size();
    }

    public boolean hasAddress(Address candidate) {
        return addresses.stream().anyMatch(each -> each.address().equals(candidate));
    }

    /** Returns whether a host is in one of this interface's subnets or its local sources; an IPv6 link-local one always is. */
    public boolean isOnLink(Address host) {
        return addresses.stream().anyMatch(each -> each.subnet().contains(host))
                || Context.covers(config.localSources(), host);
    }

    /** Returns the interfaces that are up and share a subnet with this one, itself among them. */
    public InterfaceSet lan() {
        return lan;
    }

    void setLan(InterfaceSet ports) {
        lan = ports;
    }

    /** Returns whether an address means something only together with an interface. */
    public static boolean isIpv6LinkLocal(Address address) {
        return address.family() == Family.IPV6 && address.isLinkLocal();
    }

    boolean speaksPim() {
        return !config.passive();
    }

    /** Returns whether a router at this address may be a neighbour here. */
    public boolean allowsNeighbor(Address router) {
        return !config.passive() && Context.allows(config.allowedNeighbors(), router);
    }

    public boolean facesDenseDomain() {
        return config.border() != InterfaceConfig.Border.NONE;
    }

    @Override
    public String toString() {
        return name();
    }
}
