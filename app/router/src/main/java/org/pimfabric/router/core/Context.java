package org.pimfabric.router.core;

import java.util.List;
import java.util.Random;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.packet.autorp.AutoRpMessage;
import org.pimfabric.packet.ip.AuthenticationHeader;
import org.pimfabric.router.config.RouterConfig;

/** What the protocols of one address family share. */
public final class Context {
    private final Family family;
    private final Timers timers;
    private final Random random;
    private final Journal journal;
    private final Counters counters = new Counters();
    private final Agenda agenda = new Agenda();
    private final Quotas quotas = new Quotas(this);
    private final Policy policy = new Policy(this);
    private final Gate gate = new Gate(this, quotas);
    private final Interfaces interfaces;
    private final Hearing hearing;
    private final Mrib mrib;
    private boolean resuming;
    private RouterConfig config = RouterConfig.builder().build();

    public Context(Family family, Timers timers, Random random, Journal journal) {
        this.family = family;
        this.timers = timers;
        this.random = random;
        this.journal = journal;
        this.interfaces = new Interfaces(family, timers);
        this.hearing = new Hearing(interfaces, timers);
        this.mrib = new Mrib(family, interfaces);
    }

    public void configure(RouterConfig changed) {
        config = changed;
        mrib.configure(changed);
    }

    public Family family() {
        return family;
    }

    public Timers timers() {
        return timers;
    }

    public long now() {
        return timers.now();
    }

    public Random random() {
        return random;
    }

    /** Returns a uniformly random time in [from, to]. */
    public long between(long from, long to) {
        return from + (long) (random.nextDouble() * (to - from + 1));
    }

    public Journal journal() {
        return journal;
    }

    public Counters counters() {
        return counters;
    }

    public Gate gate() {
        return gate;
    }

    public Policy policy() {
        return policy;
    }

    Quotas quotas() {
        return quotas;
    }

    public Agenda agenda() {
        return agenda;
    }

    public Interfaces interfaces() {
        return interfaces;
    }

    public Hearing hearing() {
        return hearing;
    }

    /** Returns the clock for what is heard on an interface, or the router's own for none. */
    public Timers clockOf(@Nullable Interface on) {
        return on == null || !on.isUp() ? timers : on.clock();
    }

    public Mrib mrib() {
        return mrib;
    }

    /** Returns the configuration, which holds both families' settings. */
    public RouterConfig config() {
        return config;
    }

    /** Returns whether the router has taken over from an earlier run, and is still relearning what that knew. */
    public boolean isResuming() {
        return resuming;
    }

    public void setResuming(boolean value) {
        resuming = value;
    }

    /** Returns how long a PIM packet on a link may be before it is signed, if it is to go unfragmented. */
    public int pimMtu(Interface on) {
        boolean signed = config.authentications().stream()
                .anyMatch(each -> each.interfaces().contains(on.name()));
        return on.config().mtu() - (signed ? AuthenticationHeader.MAX_LENGTH : 0);
    }

    public boolean isSsm(Address group) {
        return covers(config.ssmGroups(), group);
    }

    /** Auto-RP's two groups are flooded, since it is they that say where the RPs are. */
    public boolean isAutoRp(Address group) {
        return config.rp().autoRp()
                && (group.equals(AutoRpMessage.DISCOVERY_GROUP) || group.equals(AutoRpMessage.ANNOUNCE_GROUP));
    }

    /** An empty filter allows everything. */
    public static boolean allows(List<Prefix> filter, Address address) {
        return filter.isEmpty() || covers(filter, address);
    }

    public static boolean covers(List<Prefix> ranges, Address address) {
        for (Prefix range : ranges) {
            if (range.contains(address)) {
                return true;
            }
        }
        return false;
    }
}
