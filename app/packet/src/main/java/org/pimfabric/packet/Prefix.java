package org.pimfabric.packet;

import com.google.auto.value.AutoValue;

/** A range of addresses, with no host bits set. Prefixes sort by address, then shortest first. */
@AutoValue
public abstract class Prefix implements Comparable<Prefix> {
    Prefix() {}

    /**
     * Reads ADDRESS/LENGTH and clears the host bits.
     *
     * @throws IllegalArgumentException saying what is wrong with the text
     */
    public static Prefix parse(String text) {
        return of(AddressText.addressPart(text), AddressText.lengthPart(text));
    }

    /** The prefix of this length that holds the address. */
    public static Prefix of(Address address, int length) {
        Family family = address.family();
        if (length < 0 || length > family.bits()) {
            throw new IllegalArgumentException(
                    "'" + address + "/" + length + "': an " + family + " prefix length is 0 to " + family.bits());
        }
        return new AutoValue_Prefix(address.masked(length), length);
    }

    /** The prefix that holds only this address. */
    public static Prefix host(Address address) {
        return new AutoValue_Prefix(address, address.family().bits());
    }

    public abstract Address address();

    public abstract int length();

    public final Family family() {
        return address().family();
    }

    /** False for an address of the other family. */
    public final boolean contains(Address other) {
        return other.masked(length()).equals(address());
    }

    public final boolean contains(Prefix other) {
        return other.length() >= length() && contains(other.address());
    }

    @Override
    public final int compareTo(Prefix other) {
        int byAddress = address().compareTo(other.address());
        return byAddress != 0 ? byAddress : Integer.compare(length(), other.length());
    }

    @Override
    public final String toString() {
        return address() + "/" + length();
    }
}
