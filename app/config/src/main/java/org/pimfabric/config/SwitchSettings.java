package org.pimfabric.config;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.abilities.SwitchPolicy;
import org.pimfabric.fabric.abilities.SwitchProfile;
import org.pimfabric.fabric.edge.Edge;

/** Reads "switches" and "profiles" of "dataPlane". */
final class SwitchSettings {
    private SwitchSettings() {}

    static SwitchPolicy read(Node dataPlane) {
        Map<String, SwitchProfile> profiles = new HashMap<>();
        for (Node entry : dataPlane.get("profiles").items()) {
            SwitchProfile profile = profile(entry);
            for (Node device : entry.get("switches").items()) {
                if (profiles.put(device(device), profile) != null) {
                    device.error("has two profiles", "Merge them");
                }
            }
        }
        Node listed = dataPlane.get("switches");
        return SwitchPolicy.of(listed.exists() ? listed.list(SwitchSettings::device) : null, profiles);
    }

    /** Warnings only, since the interfaces on other switches work all the same. */
    static void checkInterfaces(Node pim, List<Edge> edges, SwitchPolicy policy) {
        Map<String, String> firstOnSwitch = new TreeMap<>();
        edges.forEach(edge -> firstOnSwitch.putIfAbsent(edge.port().device(), edge.name()));
        firstOnSwitch.forEach((device, name) -> {
            if (!SwitchPolicy.isOpenFlow(device)) {
                pim.get("interfaces")
                        .keyWarning(
                                "has " + name + " on " + device
                                        + ", which is not an OpenFlow switch and cannot be used",
                                "Put the interface on a switch that speaks OpenFlow 1.3");
            } else if (!policy.allows(device)) {
                pim.get("dataPlane")
                        .get("switches")
                        .keyWarning("does not list " + device + ", so " + name + " on it stays down", "Add the switch");
            }
        });
    }

    private static String device(Node node) {
        if (!SwitchPolicy.isOpenFlow(node.text())) {
            node.warning("is not an OpenFlow switch, and cannot be used", "Remove it");
        } else if (!FabricSettings.isWholeOpenFlowId(node.text())) {
            node.error("names no OpenFlow switch", "Write all 16 hexadecimal digits, as in of:0000000000000001");
        }
        return node.text();
    }

    private static SwitchProfile profile(Node entry) {
        Set<Ability> has = abilities(entry.get("has"));
        Set<Ability> lacks = abilities(entry.get("lacks"));
        has.stream()
                .filter(lacks::contains)
                .forEach(both -> entry.get("lacks").error("names " + both.word() + ", as does \"has\"", "Keep one"));
        return SwitchProfile.of(
                entry.get("trial").json().asBoolean(SwitchProfile.NONE.trial()),
                has,
                lacks,
                FabricSettings.numberIfGiven(entry.get("maxFlows")),
                FabricSettings.numberIfGiven(entry.get("maxGroups")));
    }

    private static Set<Ability> abilities(Node list) {
        return new TreeSet<>(list.list(word -> Ability.named(word.text())));
    }
}
