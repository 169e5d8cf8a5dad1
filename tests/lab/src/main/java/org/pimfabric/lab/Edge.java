package org.pimfabric.lab;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.List;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.pim.PimMessage;

/** An interface of the fabric, and the LAN that it faces. */
public final class Edge implements Wire {
    private final Lan lan;
    private final Port port;
    private final int vlan;
    private final String mac;
    private final List<InterfaceAddress> addresses;
    private final ObjectNode settings;

    Edge(Lan lan, Port port, int vlan, String mac, List<InterfaceAddress> addresses, ObjectNode settings) {
        this.lan = lan;
        this.port = port;
        this.vlan = vlan;
        this.mac = mac;
        this.addresses = addresses;
        this.settings = settings;
    }

    @Override
    public Lan lan() {
        return lan;
    }

    public String name() {
        return lan.name();
    }

    public Port port() {
        return port;
    }

    public String mac() {
        return mac;
    }

    /** The fabric's first address here. */
    public String address() {
        return addresses.get(0).address().toString();
    }

    /** Sets keys of this interface's entry in the app's configuration. Quotes may be single, and keys bare. */
    public Edge configure(String json) {
        settings.setAll(Json.object(json));
        return this;
    }

    /** The frames that the fabric has sent here, as they left the switch. */
    public List<Frame> sent() {
        return port.sent().stream().filter(frame -> frame.vlan() == vlan).toList();
    }

    /** The frames in which the fabric sent these packets here natively. */
    public List<Frame> sent(Packets packets) {
        return packets.among(sent());
    }

    /** The PIM messages of one kind that the fabric has sent here. */
    public <M extends PimMessage> List<M> sent(Class<M> kind) {
        return sent().stream().flatMap(frame -> frame.pim(kind).stream()).toList();
    }

    List<InterfaceAddress> addresses() {
        return addresses;
    }

    /** This interface as ONOS's own interface configuration describes it. */
    ObjectNode description() {
        ObjectNode description = Json.object("{}").put("name", name()).put("mac", mac);
        addresses.forEach(address -> description.withArray("ips").add(address.toString()));
        return vlan == 0 ? description : description.put("vlan", Integer.toString(vlan));
    }
}
