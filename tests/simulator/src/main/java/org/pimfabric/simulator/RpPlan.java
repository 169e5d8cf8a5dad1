package org.pimfabric.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.AnycastRp;
import org.pimfabric.router.config.CandidateBsr;
import org.pimfabric.router.config.CandidateRp;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.config.StaticRp;
import org.pimfabric.simulator.network.Attachment;
import org.pimfabric.simulator.network.Network;
import org.pimfabric.simulator.network.Node;

/** Which routers are RPs, and how the others learn of them. */
final class RpPlan {
    enum Kind {
        STATIC,
        BSR,
        ANYCAST
    }

    private final Network network;
    private final List<Node> routers;
    private final Kind kind;

    /** The interfaces whose addresses serve as RP or BSR; the first is the static RP. */
    private final List<Attachment> holders = new ArrayList<>();

    RpPlan(Network network, List<Node> routers, Kind kind) {
        this.network = network;
        this.routers = routers;
        this.kind = kind;
        Random random = network.random();
        List<Node> left = new ArrayList<>(routers);
        for (int count = Math.min(left.size(), random.nextInt(2, 4)); count > 0; count--) {
            Node node = left.remove(random.nextInt(left.size()));
            holders.add(
                    random.nextInt(3) == 0
                            ? Chance.oneOf(node.attachments(), random)
                            : node.attach(network.lan("loopback" + count)));
        }
        switch (kind) {
            case STATIC -> routers.forEach(this::useStaticRp);
            case BSR -> holders.forEach(this::makeCandidate);
            case ANYCAST -> shareOneAddress();
        }
    }

    Kind kind() {
        return kind;
    }

    /** Moves a static RP to another router. Each router hears of it at its next reconfiguration. */
    void moveRp() {
        if (kind == Kind.STATIC) {
            holders.add(holders.remove(0));
            routers.forEach(this::useStaticRp);
        }
    }

    /** Returns whether an RP and a BSR run, and no running one is cut off from its own address. */
    boolean works() {
        return holders.stream().allMatch(Attachment::isPlugged)
                && (kind == Kind.STATIC
                        ? holders.get(0).isUp()
                        : holders.stream().anyMatch(Attachment::isUp));
    }

    /** An Anycast-RP registers its sources with each peer until that says stop, which a dead one never does. */
    boolean registersForEver() {
        return kind == Kind.ANYCAST && !holders.stream().allMatch(Attachment::isUp);
    }

    private void useStaticRp(Node node) {
        useStaticRp(
                node, network.families().stream().map(holders.get(0)::address).toList());
    }

    private static void useStaticRp(Node node, List<Address> addresses) {
        List<StaticRp> rps = addresses.stream()
                .map(address -> StaticRp.of(address, groupsOf(address)))
                .toList();
        node.configure(config -> config.rp(RpConfig.builder().staticRps(rps).build()));
    }

    private void makeCandidate(Attachment holder) {
        List<Address> own = network.families().stream().map(holder::address).toList();
        int priority = network.random().nextInt(2);
        RpConfig rp = RpConfig.builder()
                .candidateBsrs(own.stream()
                        .map(address -> CandidateBsr.of(address, priority))
                        .toList())
                .candidateRps(own.stream()
                        .map(address -> CandidateRp.of(address, groupsOf(address)))
                        .toList())
                .build();
        holder.node().configure(config -> config.rp(rp));
    }

    private void shareOneAddress() {
        List<AnycastRp> sets = new ArrayList<>();
        for (Family family : network.families()) {
            Address shared = Address.parse(family == Family.IPV4 ? "192.0.2.1" : "2001:db8:ffff::1");
            sets.add(AnycastRp.of(
                    shared, holders.stream().map(each -> each.address(family)).toList()));
            network.routing()
                    .anycast(shared, holders.stream().map(Attachment::node).toList());
        }
        routers.forEach(
                node -> useStaticRp(node, sets.stream().map(AnycastRp::address).toList()));
        holders.forEach(holder -> holder.node().configure(config -> config.anycastRps(sets)));
    }

    private static List<Prefix> groupsOf(Address rp) {
        return List.of(Groups.SPARSE.range(rp.family()));
    }

    @Override
    public String toString() {
        return kind + " RP at " + (kind == Kind.STATIC ? holders.get(0) : holders);
    }
}
