package org.pimfabric.packet;

import java.util.Locale;

/** Why bytes could not be decoded. */
public enum Reason {
    /** The bytes end before a field that the format, a length or a count calls for. */
    TRUNCATED,
    BAD_CHECKSUM,
    BAD_VERSION,
    /** A length field, or the length of the message, is one that the format does not allow. */
    BAD_LENGTH,
    /** An address is of an unknown family or encoding, or cannot stand where it does. */
    BAD_ADDRESS,
    /** An address is IPv4 in an IPv6 packet, or the reverse. */
    WRONG_FAMILY,
    /** A group field holds no multicast address. */
    BAD_GROUP,
    BAD_MASK,
    /** Some other field has a value that the format forbids. */
    BAD_FIELD,
    /** The packet is one fragment of a message; reassemble it first. */
    FRAGMENT,
    /** A message of a protocol that we know of and do not speak, such as BIDIR-PIM or DVMRP. Not the sender's fault. */
    UNSUPPORTED_TYPE,
    UNKNOWN_TYPE;

    private final String counterName = name().toLowerCase(Locale.ROOT).replace('_', '-');

    /** The name under which drops for this reason are counted, such as {@code bad-checksum}. */
    public String counterName() {
        return counterName;
    }
}
