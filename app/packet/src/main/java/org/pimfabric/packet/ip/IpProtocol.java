package org.pimfabric.packet.ip;

/** IP protocol numbers. */
public final class IpProtocol {
    public static final int ICMP = 1;
    public static final int IGMP = 2;
    public static final int UDP = 17;
    public static final int AH = 51;
    public static final int ICMPV6 = 58;
    public static final int PIM = 103;

    static final int HOP_BY_HOP = 0;
    static final int ROUTING = 43;
    static final int FRAGMENT = 44;
    static final int DESTINATION_OPTIONS = 60;

    private IpProtocol() {}
}
