package org.pimfabric.config;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.InterfaceAddress;

/** One port and VLAN of an interface in ONOS's "ports" configuration. A trunk has one for each of its VLANs. */
final class Attachment {
    private static final int HIGHEST_VLAN = 4094;

    final String name;
    final Node port;
    final Node entry;

    /** The tag on the wire; null for none. */
    final @Nullable Integer vlan;

    private final String portId;

    private Attachment(String portId, Node port, Node entry, @Nullable Integer vlan) {
        this.name = entry.get("name").text();
        this.portId = portId;
        this.port = port;
        this.entry = entry;
        this.vlan = vlan;
    }

    static List<Attachment> allOf(Node ports) {
        List<Attachment> all = new ArrayList<>();
        for (Map.Entry<String, Node> port : ports.fields().entrySet()) {
            for (Node entry : port.getValue().get("interfaces").items()) {
                checkVlanKeys(entry);
                List<Node> tags = entry.get("vlan-tagged").items();
                if (entry.get("vlan").exists()) {
                    tags.add(entry.get("vlan"));
                }
                if (tags.isEmpty() || entry.get("vlan-native").exists()) {
                    all.add(new Attachment(port.getKey(), port.getValue(), entry, null));
                }
                tags.stream()
                        .map(tag -> tag.json().asInt())
                        .distinct()
                        .forEach(tag -> all.add(new Attachment(port.getKey(), port.getValue(), entry, tag)));
            }
        }
        return all;
    }

    /** ONOS refuses these mixtures. */
    private static void checkVlanKeys(Node entry) {
        Node tagged = entry.get("vlan-tagged");
        Node nativeVlan = entry.get("vlan-native");
        if (entry.get("vlan-untagged").exists() && (tagged.exists() || nativeVlan.exists())) {
            entry.get("vlan-untagged")
                    .error("cannot stand beside vlan-tagged or vlan-native", "On a trunk, call it \"vlan-native\"");
        } else if (nativeVlan.exists() && !tagged.exists()) {
            nativeVlan.error("needs vlan-tagged", "On an access port, call it \"vlan-untagged\"");
        } else if (tagged.list(Node::json).contains(nativeVlan.json())) {
            nativeVlan.error("is also in vlan-tagged", "Remove it from one of the two");
        }
    }

    /** Reports what ONOS allows but a router cannot use. Other apps' interfaces are not held to this. */
    void checkUsable() {
        location();
        if (vlan != null && (vlan < 1 || vlan > HIGHEST_VLAN)) {
            entry.get(entry.get("vlan").exists() ? "vlan" : "vlan-tagged")
                    .error("has a reserved VLAN id", "Use 1 to " + HIGHEST_VLAN + ", or no VLAN for untagged traffic");
        }
        if (addresses().isEmpty()) {
            entry.get("ips").error("gives no address to run PIM from", "Add one, such as \"ips\": [\"192.0.2.1/24\"]");
        }
        for (Node ip : entry.get("ips").items()) {
            if (!InterfaceAddress.parse(ip.text()).address().isUnicast()) {
                ip.error("is not a unicast address", "Write the fabric's own address on this subnet");
            }
        }
    }

    Port location() {
        return FabricSettings.port(portId, port);
    }

    List<InterfaceAddress> addresses() {
        return entry.get("ips").list(ip -> InterfaceAddress.parse(ip.text()));
    }

    /** The port and VLAN in short: 2/1.100 for VLAN 100 on of:0000000000000002/1. */
    String place() {
        return location().toString().replaceFirst("^of:0{0,15}", "") + (vlan == null ? "" : "." + vlan);
    }

    /** A name that no other attachment has. */
    String fullName() {
        return name + "@" + place();
    }

    /** The settings of ONOS's own PIM app, if they are for this interface. */
    @Nullable
    Node pimInterface() {
        Node settings = port.get("pimInterface");
        return settings.exists() && settings.get("interfaceName").text().equals(name) ? settings : null;
    }
}
