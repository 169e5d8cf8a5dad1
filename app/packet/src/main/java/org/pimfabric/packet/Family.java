package org.pimfabric.packet;

/** An IP version, and the constants that differ between the two. */
public enum Family {
    IPV4,
    IPV6;

    /** The length of an address in bits. */
    public int bits() {
        return this == IPV4 ? 32 : 128;
    }

    /** The length of an address in bytes. */
    public int bytes() {
        return bits() / Byte.SIZE;
    }

    /** The length of an IP header without options or extension headers. */
    public int ipHeaderLength() {
        return this == IPV4 ? 20 : 40;
    }

    /** 0.0.0.0 or ::. */
    public Address unspecified() {
        return Address.of(this, 0, 0);
    }

    /** 224.0.0.1 or ff02::1, where general queries go. */
    public Address allNodes() {
        return linkGroup(1);
    }

    /** 224.0.0.2 or ff02::2, where IGMPv2 Leave and MLDv1 Done messages go. */
    public Address allRouters() {
        return linkGroup(2);
    }

    /** 224.0.0.13 or ff02::d. */
    public Address allPimRouters() {
        return linkGroup(13);
    }

    /** 224.0.0.22 or ff02::16, where IGMPv3 and MLDv2 reports go. */
    public Address allMembershipRouters() {
        return linkGroup(22);
    }

    /** 224.0.0.0/4 or ff00::/8. */
    public Prefix allGroups() {
        return Prefix.of(linkGroup(0), this == IPV4 ? 4 : 8);
    }

    private Address linkGroup(int id) {
        return this == IPV4 ? Address.of(this, (0xe000_0000L | id) << 32, 0) : Address.of(this, 0xff02L << 48, id);
    }

    @Override
    public String toString() {
        return this == IPV4 ? "IPv4" : "IPv6";
    }
}
