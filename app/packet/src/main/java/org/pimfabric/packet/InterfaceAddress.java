package org.pimfabric.packet;

import com.google.auto.value.AutoValue;

/** An address together with the subnet it stands in, as in 192.0.2.1/24. */
@AutoValue
public abstract class InterfaceAddress {
    InterfaceAddress() {}

    /**
     * Reads ADDRESS/LENGTH.
     *
     * @throws IllegalArgumentException saying what is wrong with the text
     */
    public static InterfaceAddress parse(String text) {
        return of(AddressText.addressPart(text), AddressText.lengthPart(text));
    }

    public static InterfaceAddress of(Address address, int prefixLength) {
        return new AutoValue_InterfaceAddress(address, Prefix.of(address, prefixLength));
    }

    public abstract Address address();

    public abstract Prefix subnet();

    public final Family family() {
        return address().family();
    }

    @Override
    public final String toString() {
        return address() + "/" + subnet().length();
    }
}
