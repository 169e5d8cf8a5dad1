package org.pimfabric.router.rig;

import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;

/** Tests write IPv4 addresses; for IPv6 these become the last 32 bits, which keeps their order and their subnets. */
public record Addresses(Family family) {
    public Address of(String dottedQuad) {
        Address written = Address.parse(dottedQuad);
        if (family == Family.IPV4) {
            return written;
        }
        if (written.isUnspecified()) {
            return family.unspecified();
        }
        String group = dottedQuad.startsWith("232.") ? "ff3e::" : "ff0e::";
        return Address.parse((written.isMulticast() ? group : "2001:db8::") + dottedQuad);
    }

    public Prefix prefix(String text) {
        Prefix written = Prefix.parse(text);
        if (written.equals(Family.IPV4.allGroups())) {
            return family.allGroups();
        }
        int extraBits = written.length() == 0 ? 0 : family.bits() - Family.IPV4.bits();
        return Prefix.of(of(written.address().toString()), written.length() + extraBits);
    }

    /** Returns the address from which a station speaks on its link. */
    public Address onLink(String dottedQuad) {
        return Address.parse(family == Family.IPV4 ? dottedQuad : "fe80::" + dottedQuad);
    }

    static Mac mac(String dottedQuad) {
        byte[] mac = {2, 0, 0, 0, 0, 0};
        System.arraycopy(Address.parse(dottedQuad).toBytes(), 0, mac, 2, 4);
        return Mac.of(mac);
    }
}
