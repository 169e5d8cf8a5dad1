package org.pimfabric.simulator;

import java.util.List;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Prefix;

/** The ranges from which simulated groups are taken. */
enum Groups {
    SSM("232.1.0.0/16", "ff3e::8000:0/112"),
    SPARSE("239.1.0.0/16", "ff0e::1:0/112"),
    DENSE("238.1.0.0/16", "ff0e::2:0/112");

    private final String ipv4;
    private final String ipv6;

    Groups(String ipv4, String ipv6) {
        this.ipv4 = ipv4;
        this.ipv6 = ipv6;
    }

    Prefix range(Family family) {
        return Prefix.parse(family == Family.IPV4 ? ipv4 : ipv6);
    }

    List<Prefix> ranges(List<Family> families) {
        return families.stream().map(this::range).toList();
    }

    /** Returns one of 255 groups. */
    Address group(Family family, int number) {
        byte[] address = range(family).address().toBytes();
        address[address.length - 1] = (byte) number;
        return Address.of(address);
    }

    boolean contains(Address group) {
        return range(group.family()).contains(group);
    }
}
