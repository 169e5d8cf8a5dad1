package org.pimfabric.router.core;

import java.util.ArrayList;
import java.util.List;
import java.util.NavigableSet;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** Looks into tables that are sorted by address. */
public final class Ranges {
    private Ranges() {}

    /** Returns a snapshot of the addresses in a range, at a cost that follows their number. */
    public static List<Address> within(Prefix range, NavigableSet<Address> addresses) {
        List<Address> found = new ArrayList<>();
        for (Address address : addresses.tailSet(range.address(), true)) {
            if (!range.contains(address)) {
                break;
            }
            found.add(address);
        }
        return found;
    }
}
