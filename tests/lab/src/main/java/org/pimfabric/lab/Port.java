package org.pimfabric.lab;

import java.util.List;
import org.jspecify.annotations.Nullable;
import org.pcap4j.core.PcapHandle.PcapDirection;
import org.pimfabric.lab.os.Command;

/** An edge port of a switch, with a capture of all that leaves it. It has one untagged LAN, or any tagged ones. */
public final class Port {
    private final Lab lab;
    private final Switch owner;
    private final Devices.Cable cable;
    private final int number;
    private final Capture capture;

    /** The kernel may lack 802.1Q, so a switch with fixed rules adds and removes the tags. */
    private @Nullable Switch tagger;

    Port(Lab lab, Switch owner) {
        this.lab = lab;
        this.owner = owner;
        this.cable = lab.devices().cable();
        this.number = owner.addPort(cable.near());
        this.capture = new Capture(cable.near(), PcapDirection.OUT, lab.captureFilter());
        lab.onClose(capture::close);
    }

    public int number() {
        return number;
    }

    /** The port as netcfg names it. */
    public String id() {
        return owner.id() + "/" + number;
    }

    /** Pulls its cable, or plugs it in again. */
    public void setUp(boolean up) {
        Command.line("ip link set " + cable.far() + (up ? " up" : " down"));
    }

    Switch owner() {
        return owner;
    }

    List<Frame> sent() {
        return capture.frames();
    }

    void connect(Lan lan) {
        Command.line("ip link set " + cable.far() + " master " + lan.bridge());
    }

    /** VLAN 0 stands for the untagged frames of the trunk. */
    void connectTrunk(Lan lan, int vlan) {
        Switch trunk = tagger;
        if (trunk == null) {
            trunk = new Switch(lab, "tagger");
            trunk.addPort(cable.far());
            tagger = trunk;
        }
        int access = trunk.addPort(lab.devices().cableInto(lan));
        String untag = vlan == 0 ? "vlan_tci=0,actions=" : "dl_vlan=" + vlan + ",actions=pop_vlan,";
        String tag = vlan == 0 ? "" : "push_vlan:0x8100,set_field:" + (0x1000 | vlan) + "->vlan_vid,";
        trunk.ofctl("add-flow", "in_port=1," + untag + "output:" + access);
        trunk.ofctl("add-flow", "in_port=" + access + ",actions=" + tag + "output:1");
    }
}
