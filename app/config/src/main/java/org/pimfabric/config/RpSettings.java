package org.pimfabric.config;

import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.AnycastRp;
import org.pimfabric.router.config.CandidateBsr;
import org.pimfabric.router.config.CandidateRp;
import org.pimfabric.router.config.RouterConfig;
import org.pimfabric.router.config.RpConfig;
import org.pimfabric.router.config.StaticRp;

/** Reads where RPs come from. */
final class RpSettings {
    private static final int IPV6_SCOPE_LENGTH = 16;

    /** The interfaces and routes, which say what is ours and what can be reached. */
    private final RouterConfig router;

    private final List<AnycastRp> anycastRps;
    private final Set<Prefix> bsrZones = new HashSet<>();

    private RpSettings(RouterConfig router, Node anycast) {
        this.router = router;
        this.anycastRps = anycast.list(RpSettings::anycastRp);
    }

    static RouterConfig addTo(RouterConfig router, Node pim) {
        RpSettings reader = new RpSettings(router, pim.get("anycastRps"));
        pim.get("anycastRps").items().forEach(reader::checkMembers);
        RpConfig.Builder rp = RpConfig.builder()
                .staticRps(pim.get("rps").list(reader::staticRp))
                .candidateRps(pim.get("candidateRps").list(reader::candidateRp))
                .candidateBsrs(pim.get("candidateBsrs").list(reader::candidateBsr))
                .allowedBsrs(pim.get("allowedBsrs").list(Node::prefix))
                .allowedCandidateRps(pim.get("allowedCandidateRps").list(Node::prefix))
                .allowedAutoRpAgents(pim.get("allowedAutoRpAgents").list(Node::prefix));
        pim.get("bsr").get("enabled").ifBoolean(rp::bsr);
        pim.get("bsr").get("intervalSeconds").ifSeconds(rp::bootstrapPeriod);
        pim.get("bsr").get("unicast").ifBoolean(rp::unicastBootstrap);
        pim.get("autoRp").ifBoolean(rp::autoRp);
        pim.get("embeddedRp").ifBoolean(rp::embeddedRp);
        RpConfig config = rp.build();
        if (!config.bsr()
                && !(config.candidateRps().isEmpty() && config.candidateBsrs().isEmpty())) {
            pim.get("bsr").get("enabled").warning("voids the candidate RPs and BSRs", "Write true, or remove them");
        }
        return router.toBuilder()
                .anycastRps(reader.anycastRps)
                .rp(config)
                .registerSourceAddresses(reader.registerSources(pim.get("registerSourceAddresses")))
                .build();
    }

    private StaticRp staticRp(Node rp) {
        Node address = rp.get("address");
        checkReachable(address);
        return StaticRp.of(
                address.address(), groupsOf(rp), rp.get("override").json().asBoolean());
    }

    private CandidateRp candidateRp(Node rp) {
        return CandidateRp.of(
                ourAddress(rp.get("address")),
                groupsOf(rp),
                rp.get("priority").json().asInt(CandidateRp.DEFAULT_PRIORITY),
                rp.get("intervalSeconds").number(CandidateRp.DEFAULT_PERIOD / 1000) * 1000);
    }

    private CandidateBsr candidateBsr(Node bsr) {
        Address address = ourAddress(bsr.get("address"));
        Family family = address.family();
        Node scope = bsr.get("scope");
        Prefix zone = scope.exists() ? scope.prefix() : null;
        if (zone != null) {
            scope.requireFamily(family, "the BSR");
            if (zone.family() == Family.IPV6 && zone.length() != IPV6_SCOPE_LENGTH) {
                scope.error("does not name one IPv6 scope", "Write a /16 such as ff05::/16");
            }
        }
        if (!bsrZones.add(zone == null ? family.allGroups() : zone)) {
            bsr.error("is a second candidate for the same family and scope", "Keep one");
        }
        int hashMaskLength = bsr.get("hashMaskLength").json().asInt(CandidateBsr.defaultHashMaskLength(family));
        if (hashMaskLength > family.bits()) {
            bsr.get("hashMaskLength").error("is longer than an address", "Write at most " + family.bits());
        }
        return CandidateBsr.of(
                address, bsr.get("priority").json().asInt(CandidateBsr.DEFAULT_PRIORITY), hashMaskLength, zone);
    }

    private List<Address> registerSources(Node list) {
        Set<Family> families = new HashSet<>();
        for (Node each : list.items()) {
            if (!families.add(each.address().family())) {
                each.error("is a second address for " + each.address().family(), "Keep one");
            } else if (isOurs(each.address()) && !isOnInterface(each.address())) {
                each.error(
                        "is shared with other RPs, which would get our Register-Stops",
                        "Write one from the \"ips\" of a PIM interface");
            }
        }
        return list.list(this::ourAddress);
    }

    private Address ourAddress(Node at) {
        if (isOurs(at.address())) {
            checkReachable(at);
        } else {
            at.error("is not an address of the fabric", "Write one from the \"ips\" of a PIM interface");
        }
        return at.address();
    }

    private static List<Prefix> groupsOf(Node rp) {
        Address address = rp.get("address").address();
        Node groups = rp.get("groups");
        groups.items().forEach(range -> range.requireFamily(address.family(), "the RP"));
        return groups.exists()
                ? groups.list(Node::prefix)
                : List.of(address.family().allGroups());
    }

    private static AnycastRp anycastRp(Node set) {
        return AnycastRp.of(set.get("address").address(), set.get("members").list(Node::address));
    }

    private void checkMembers(Node set) {
        AnycastRp anycast = anycastRp(set);
        for (Node member : set.get("members").items()) {
            member.requireFamily(anycast.address().family(), "the shared address");
            if (member.address().equals(anycast.address())) {
                member.error("is the shared address", "List each member by an address that is its alone");
            }
            checkReachable(member);
        }
        if (anycast.members().stream().noneMatch(this::isOurs)) {
            set.get("members")
                    .warning("has no effect, because it holds none of the fabric's addresses", "Add one of them");
        }
    }

    private void checkReachable(Node at) {
        Address address = at.address();
        Stream<Prefix> reachable = Stream.concat(
                ourAddresses().map(InterfaceAddress::subnet),
                router.routes().stream().map(route -> route.prefix()));
        if (address.isLinkLocal()) {
            at.error("is link-local", "Write an address that every router can reach");
        } else if (!isOurs(address) && reachable.noneMatch(prefix -> prefix.contains(address))) {
            at.warning("has no route here", "Add one to \"routes\", unless ONOS's route service has one");
        }
    }

    private boolean isOurs(Address address) {
        return isOnInterface(address)
                || anycastRps.stream()
                        .anyMatch(set -> set.address().equals(address)
                                && set.members().stream().anyMatch(this::isOnInterface));
    }

    private boolean isOnInterface(Address address) {
        return ourAddresses().anyMatch(each -> each.address().equals(address));
    }

    private Stream<InterfaceAddress> ourAddresses() {
        return router.interfaces().stream().flatMap(each -> each.addresses().stream());
    }
}
