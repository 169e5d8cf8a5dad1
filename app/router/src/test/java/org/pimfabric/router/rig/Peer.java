package org.pimfabric.router.rig;

import java.util.List;
import java.util.function.UnaryOperator;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Assert;
import org.pimfabric.packet.pim.Hello;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.PimCodec;
import org.pimfabric.packet.pim.PimMessage;
import org.pimfabric.packet.pim.PimType;

/**
 * A scripted PIM router. Unless a test says otherwise its Hellos hold for ever and its DR priority is zero, so that
 * it need not repeat them and the router under test stays DR.
 */
public final class Peer extends Station {
    public static final int HOLDTIME_SECONDS = 210;

    private Hello hello;

    Peer(Lan lan, String address) {
        super(lan, address);
        hello = bareHello()
                .lanPruneDelay(Hello.LanPruneDelay.of(false, 500, 2_500))
                .drPriority(0)
                .generationId(1)
                .build();
    }

    /** Starts a Hello with only a holdtime and, for IPv6, the routable address. */
    public Hello.Builder bareHello() {
        return Hello.builder()
                .holdtimeSeconds(PimMessage.HOLD_FOREVER)
                .addresses(address().equals(linkAddress()) ? List.of() : List.of(address()));
    }

    public Peer hello() {
        return hello(unchanged -> unchanged);
    }

    /** Says Hello with changed options, which later Hellos keep. */
    public Peer hello(UnaryOperator<Hello.Builder> change) {
        hello = change.apply(hello.toBuilder()).build();
        sends(hello);
        return this;
    }

    /** Says Hello with a new Generation ID. */
    public void restarts() {
        hello(options -> options.generationId(hello.generationId().orElse(0) + 1));
    }

    public void saysGoodbye() {
        sends(hello.toBuilder().holdtimeSeconds(0).build());
    }

    /** Sends a message to ALL-PIM-ROUTERS, or to the router if the type must be unicast. */
    public void sends(PimMessage message) {
        Address all = address().family().allPimRouters();
        boolean multicast = message.type() != PimType.GRAFT && message.type().allowsDestination(all);
        sends(PimCodec.encode(message, linkAddress(), multicast ? all : lan.linkAddress()));
    }

    /** Passes on a unicast message from a router further away. Returns the links on which data left at once. */
    public List<Lan> relays(PimMessage message, Address from, Address to) {
        return sends(PimCodec.encode(message, from, to));
    }

    /** Sends the router one Join/Prune message. */
    public void sends(Entry... entries) {
        sendsHolding(HOLDTIME_SECONDS, entries);
    }

    public void sendsHolding(int holdtimeSeconds, Entry... entries) {
        sends(JoinPrune.of(lan.linkAddress(), holdtimeSeconds, Entry.groupSets(entries)));
    }

    /** Sends another router a Join/Prune message, which the router overhears. */
    public void sendsToward(Peer upstream, Entry... entries) {
        sends(JoinPrune.of(upstream.linkAddress(), HOLDTIME_SECONDS, Entry.groupSets(entries)));
    }

    public void grafts(Entry... entries) {
        sends(JoinPrune.graft(lan.linkAddress(), Entry.groupSets(entries)));
    }

    /** Sends an Assert with the RPT bit clear and the preference of the rig's routes. */
    public void asserts(Address source, Address group, long metric) {
        sends(Assert.of(source, group, false, Rig.PREFERENCE, metric));
    }

    /** Sends an Assert with the RPT bit set and the preference of the rig's routes. */
    public void assertsShared(Address source, Address group, long metric) {
        sends(Assert.of(source, group, true, Rig.PREFERENCE, metric));
    }

    /** Returns the Joins and Prunes that the router has addressed to this peer. */
    public List<Entry> received() {
        return lan.entriesTo(linkAddress(), PimType.JOIN_PRUNE);
    }

    public List<Entry> receivedGrafts() {
        return lan.entriesTo(linkAddress(), PimType.GRAFT);
    }

    /** Returns the messages of a class that went to this peer's MAC or to everybody on its link. */
    public <T> List<T> heard(Class<T> type) {
        return lan.sent(type).stream()
                .filter(sent -> sent.frame().destination().isMulticast()
                        || sent.frame().destination().equals(mac()))
                .map(Sent::message)
                .toList();
    }
}
