package org.pimfabric.simulator.oracle;

import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * What the RFC does with a packet that arrives on one interface.
 *
 * @param oiflist where it is forwarded, sorted by name
 * @param consequence what else it brings about, for which the router must see it
 */
record Verdict(List<String> oiflist, @Nullable String consequence) {
    static final Verdict DISCARD = new Verdict(List.of(), null);
}
