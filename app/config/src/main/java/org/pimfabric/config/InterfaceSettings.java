package org.pimfabric.config;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.Locale;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.config.InterfaceConfig;
import org.pimfabric.router.config.MembershipConfig;
import org.pimfabric.router.config.StaticJoin;
import org.pimfabric.router.config.StreamRange;

/** Reads the settings of one interface: the port's "pimInterface" first, then its entry in "interfaces" over that. */
final class InterfaceSettings {
    private static final int SMALLEST_IPV6_MTU = 1280;
    private static final int LONGEST_IGMPV2_RESPONSE = 25_500;

    private InterfaceSettings() {}

    static InterfaceConfig read(Attachment attachment, @Nullable Node listing) {
        InterfaceConfig.Builder settings =
                InterfaceConfig.builder(attachment.name, mac(attachment), attachment.addresses());
        Node pimInterface = attachment.pimInterface();
        if (pimInterface != null) {
            pimInterface.get("helloInterval").ifSeconds(settings::helloPeriod);
            pimInterface.get("holdTime").ifInt(settings::helloHoldtimeSeconds);
            pimInterface.get("priority").ifLong(settings::drPriority);
            pimInterface.get("propagationDelay").ifInt(settings::propagationDelay);
            pimInterface.get("overrideInterval").ifInt(settings::overrideInterval);
        }
        if (listing != null) {
            readListing(listing, settings);
        }
        InterfaceConfig config = settings.build();
        if (listing != null && listing.get("helloHoldtimeSeconds").exists()) {
            checkHoldtime(config, listing.get("helloHoldtimeSeconds"));
        } else if (pimInterface != null) {
            checkHoldtime(config, pimInterface.get("holdTime"));
        }
        if (listing != null && config.mtu() < SMALLEST_IPV6_MTU && runs(config, Family.IPV6)) {
            listing.get("mtu").error("is too small for IPv6", "Write at least " + SMALLEST_IPV6_MTU);
        }
        return config;
    }

    static boolean runs(InterfaceConfig config, Family family) {
        return config.addresses().stream().anyMatch(address -> address.family() == family);
    }

    private static void readListing(Node listing, InterfaceConfig.Builder settings) {
        listing.get("mtu").ifInt(settings::mtu);
        listing.get("drPriority").ifLong(settings::drPriority);
        listing.get("helloIntervalSeconds").ifSeconds(settings::helloPeriod);
        listing.get("helloHoldtimeSeconds").ifInt(settings::helloHoldtimeSeconds);
        listing.get("propagationDelayMs").ifInt(settings::propagationDelay);
        listing.get("overrideIntervalMs").ifInt(settings::overrideInterval);
        listing.get("ttlThreshold").ifInt(settings::ttlThreshold);
        listing.get("bsrBorder").ifBoolean(settings::bsrBorder);
        listing.get("passive").ifBoolean(settings::passive);
        listing.get("proxy").ifBoolean(settings::proxy);
        settings.localSources(listing.get("localSources").list(Node::prefix));
        settings.allowedNeighbors(listing.get("allowedNeighbors").list(Node::prefix));
        settings.allowedGroups(listing.get("allowedGroups").list(Node::prefix));
        settings.allowedSources(listing.get("allowedSources").list(Node::prefix));
        settings.sourceBoundaries(listing.get("sourceBoundaries").list(InterfaceSettings::streamRange));
        settings.allowedJoins(listing.get("allowedJoins").list(InterfaceSettings::streamRange));
        settings.allowedReports(listing.get("allowedReports").list(InterfaceSettings::streamRange));
        settings.boundaries(listing.get("boundaries").list(Node::prefix));
        settings.staticJoins(listing.get("staticJoins").list(InterfaceSettings::staticJoin));
        settings.membership(membership(listing.get("membership")));
        Node border = listing.get("denseBorder");
        if (border.exists()) {
            if (listing.get("proxy").json().asBoolean()) {
                border.error("needs PIM, which a proxy does not speak", "Remove \"denseBorder\" or \"proxy\"");
            }
            settings.border(InterfaceConfig.Border.valueOf(border.text().toUpperCase(Locale.ROOT)));
        }
    }

    private static StreamRange streamRange(Node range) {
        List<Prefix> sources = range.get("sources").list(Node::prefix);
        List<Prefix> groups = range.get("groups").list(Node::prefix);
        if (sources.isEmpty() && groups.isEmpty()) {
            range.error("names no stream", "Add \"groups\", \"sources\" or both");
        }
        for (Node source : range.get("sources").items()) {
            if (!groups.isEmpty()
                    && groups.stream()
                            .noneMatch(each -> each.family() == source.prefix().family())) {
                source.requireFamily(groups.get(0).family(), "every group");
            }
        }
        return StreamRange.of(sources, groups);
    }

    static StaticJoin staticJoin(Node join) {
        Node source = join.get("source");
        Node group = join.get("group");
        if (source.exists()) {
            source.requireFamily(group.address().family(), "the group");
        }
        return StaticJoin.of(source.exists() ? source.address() : null, group.address());
    }

    private static MembershipConfig membership(Node node) {
        MembershipConfig.Builder settings = MembershipConfig.builder();
        node.get("enabled").ifBoolean(settings::enabled);
        node.get("igmpVersion").ifInt(settings::igmpVersion);
        node.get("mldVersion").ifInt(settings::mldVersion);
        node.get("robustness").ifInt(settings::robustness);
        node.get("queryIntervalSeconds").ifSeconds(settings::queryInterval);
        node.get("queryResponseIntervalMs").ifLong(settings::queryResponseInterval);
        node.get("lastMemberQueryIntervalMs").ifLong(settings::lastMemberQueryInterval);
        node.get("immediateLeave").ifBoolean(settings::immediateLeave);
        MembershipConfig config = settings.build();
        if (config.igmpVersion() == 2 && config.queryResponseInterval() > LONGEST_IGMPV2_RESPONSE) {
            node.get("queryResponseIntervalMs")
                    .error("does not fit in an IGMPv2 query", "Write at most " + LONGEST_IGMPV2_RESPONSE);
        }
        // RFC 9776 8.3.
        if (config.queryResponseInterval() < config.queryInterval()) {
            return config;
        }
        if (node.get("queryResponseIntervalMs").exists()) {
            node.get("queryResponseIntervalMs")
                    .error("is not below the query interval", "Write less than " + config.queryInterval());
        }
        return settings.queryResponseInterval(config.queryInterval() / 2).build();
    }

    private static void checkHoldtime(InterfaceConfig config, Node at) {
        Integer holdtime = config.helloHoldtimeSeconds();
        long interval = config.helloPeriod() / 1000;
        if (holdtime != null && holdtime <= interval) {
            at.error(
                    "is not above the Hello interval of " + interval + " s, so neighbors would keep losing us",
                    "Raise it, or remove it to get 3.5 intervals");
        }
    }

    private static Mac mac(Attachment attachment) {
        Node given = attachment.entry.get("mac");
        if (!given.exists()) {
            // Locally administered, and the same on every start and on every port with this address.
            CRC32 hash = new CRC32();
            hash.update(attachment.addresses().get(0).address().toString().getBytes(UTF_8));
            return Mac.of(ByteBuffer.allocate(Mac.BYTES)
                    .putShort((short) 0x0270)
                    .putInt((int) hash.getValue())
                    .array());
        }
        Mac mac = Mac.parse(given.text());
        if (mac.isMulticast() || mac.equals(Mac.ZERO)) {
            given.error("is not a unicast MAC address", "Write one such as 02:00:00:00:00:01, or remove it");
        }
        return mac;
    }
}
