package org.pimfabric.config;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.router.config.InterfaceConfig;

/** The ONOS interfaces that run PIM, each port and VLAN as one uniquely named interface of the router. */
final class EnabledInterfaces {
    private final List<Attachment> known;
    private final Map<String, Node> listings = new LinkedHashMap<>();
    private final List<InterfaceConfig> configs = new ArrayList<>();
    private final List<Edge> edges = new ArrayList<>();
    private final Map<String, List<String>> routerNames = new TreeMap<>();

    /** {@code earlierNames} are the {@link #routerNames} of the configuration that this one replaces. */
    EnabledInterfaces(Node ports, Node listed, Map<String, List<String>> earlierNames)
            throws InvalidConfigurationException {
        known = Attachment.allOf(ports);
        listed.items().forEach(this::list);
        ports.fields().values().forEach(this::checkPimInterface);
        List<Attachment> enabled = known.stream().filter(this::isEnabled).collect(Collectors.toList());
        enabled.forEach(Attachment::checkUsable);
        ports.requireNoErrors();

        // Sorted, since ONOS hands the ports over in no fixed order.
        Map<String, List<Attachment>> byPlace =
                enabled.stream().collect(Collectors.groupingBy(Attachment::place, TreeMap::new, Collectors.toList()));
        Map<String, Integer> places = new HashMap<>();
        byPlace.values().forEach(here -> places.merge(here.get(0).name, 1, Integer::sum));
        for (List<Attachment> here : byPlace.values()) {
            Attachment first = here.get(0);
            boolean alone = places.getOrDefault(first.name, 0) == 1;
            // A running interface keeps its name, and so its streams, when a port of the same name comes or goes.
            List<String> earlier = earlierNames.getOrDefault(first.fullName(), List.of());
            boolean plain = earlier.contains(first.name) || (alone && !earlier.contains(first.fullName()));
            add(plain ? first.name : first.fullName(), here);
        }
    }

    List<InterfaceConfig> configs() {
        return List.copyOf(configs);
    }

    List<Edge> edges() {
        return List.copyOf(edges);
    }

    /** From each name that a user may type to the router's interfaces that it stands for. */
    Map<String, List<String>> routerNames() {
        return routerNames;
    }

    /** Every interface in "ports", whether it runs PIM or not. */
    List<Attachment> known() {
        return known;
    }

    Collection<Node> listings() {
        return listings.values();
    }

    /** Returns the interfaces that a name stands for, or reports why there is none. */
    List<InterfaceConfig> resolve(String name, Node at) {
        List<String> names = routerNames.getOrDefault(name, List.of());
        if (names.isEmpty() && knownNames().contains(name)) {
            at.error("names an interface that does not run PIM", "Add it to \"interfaces\"");
        } else if (names.isEmpty()) {
            at.error("names no interface", Text.suggestion(name, knownNames()));
        }
        return configs.stream().filter(each -> names.contains(each.name())).collect(Collectors.toList());
    }

    private Set<String> knownNames() {
        return namesOf(known.stream());
    }

    private static Set<String> namesOf(Stream<Attachment> attachments) {
        return attachments
                .map(each -> each.name)
                .filter(name -> !name.isEmpty())
                .sorted()
                .collect(Collectors.toCollection(LinkedHashSet::new));
    }

    private void list(Node listing) {
        Node name = listing.get("name");
        if (knownNames().isEmpty()) {
            name.error("names no interface", "Define it under \"ports\", with its name and ips");
        } else if (!knownNames().contains(name.text())) {
            name.error("names no interface under \"ports\"", Text.suggestion(name.text(), knownNames()));
        } else if (listings.putIfAbsent(name.text(), listing) != null) {
            name.error("is listed twice", "Merge the two entries");
        }
    }

    private void checkPimInterface(Node port) {
        Node settings = port.get("pimInterface");
        Node name = settings.get("interfaceName");
        boolean enabled = settings.get("enabled").json().asBoolean();
        if (enabled) {
            Set<String> here =
                    namesOf(known.stream().filter(each -> each.port.path().equals(port.path())));
            if (!here.contains(name.text())) {
                name.error("names no interface of this port", Text.suggestion(name.text(), here));
            }
        } else if (settings.exists() && listings.containsKey(name.text())) {
            settings.get("enabled")
                    .warning("keeps PIM off on this port, though \"interfaces\" lists it", "Write true to turn it on");
        }
    }

    private boolean isEnabled(Attachment attachment) {
        Node pimInterface = attachment.pimInterface();
        return pimInterface == null
                ? listings.containsKey(attachment.name)
                : pimInterface.get("enabled").json().asBoolean();
    }

    /** ONOS users often give each subnet or family of one port an entry of its own. On the wire they are one. */
    private void add(String name, List<Attachment> here) {
        Attachment first = here.get(0);
        InterfaceConfig config = InterfaceSettings.read(first, listings.get(first.name));
        for (Attachment other : here.subList(1, here.size())) {
            InterfaceConfig alike = InterfaceSettings.read(other, listings.get(other.name)).toBuilder()
                    .name(config.name())
                    .mac(config.mac())
                    .addresses(config.addresses())
                    .build();
            if (!alike.equals(config)
                    || !other.entry
                            .get("mac")
                            .json()
                            .equals(first.entry.get("mac").json())) {
                other.entry.error(
                        "shares its port and VLAN with \"" + first.name + "\", but not its MAC address and settings",
                        "Give it a VLAN of its own, or move its ips into that interface");
            }
        }
        if (configs.stream().anyMatch(each -> each.name().equals(name))) {
            first.entry.get("name").error("is the full name of another interface", "Choose a name without @");
        }
        List<InterfaceAddress> addresses = here.stream()
                .flatMap(each -> each.addresses().stream())
                .distinct()
                .collect(Collectors.toUnmodifiableList());
        configs.add(config.toBuilder().name(name).addresses(addresses).build());
        edges.add(Edge.of(
                name, first.location(), first.vlan == null ? Edge.UNTAGGED : first.vlan, config.mac(), addresses));
        here.stream()
                .flatMap(each -> Stream.of(each.name, each.fullName()))
                .distinct()
                .forEach(typed -> routerNames
                        .computeIfAbsent(typed, unused -> new ArrayList<>())
                        .add(name));
    }
}
