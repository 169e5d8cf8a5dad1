package org.pimfabric.packet.membership;

import org.pimfabric.packet.Family;

/** A generation of the membership protocol, oldest first, named by IGMP's numbers: MLD's are one lower. */
public enum Version {
    /** IGMPv1, which MLD has no equal of. */
    V1(1),
    /** IGMPv2 and MLDv1. */
    V2(2),
    /** IGMPv3 and MLDv2. */
    V3(3);

    private final int igmpNumber;

    Version(int igmpNumber) {
        this.igmpNumber = igmpNumber;
    }

    /** The version that has this number in IGMP (IPv4) or in MLD (IPv6). */
    public static Version of(Family family, int number) {
        for (Version version : values()) {
            if (number > 0 && version.number(family) == number) {
                return version;
            }
        }
        throw new IllegalArgumentException("there is no " + protocol(family) + " version " + number);
    }

    /** "IGMP" or "MLD". */
    public static String protocol(Family family) {
        return family == Family.IPV4 ? "IGMP" : "MLD";
    }

    /** The number that this version has in the family's protocol. */
    public int number(Family family) {
        return family == Family.IPV4 ? igmpNumber : igmpNumber - 1;
    }

    /** Such as "IGMPv3" or "MLDv2". */
    public String label(Family family) {
        return protocol(family) + "v" + number(family);
    }
}
