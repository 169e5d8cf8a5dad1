package org.pimfabric.lab;

import java.util.List;
import java.util.stream.Stream;
import org.pimfabric.lab.relay.Refuser.Manner;
import org.pimfabric.lab.relay.SwitchFamily;

/** What the app, and qualify, are to find on a family of switches. */
record FamilyFacts(SwitchFamily family, Manner manner, String pipeline, List<String> lacks) {
    static Stream<FamilyFacts> plainOpenFlow() {
        return Stream.of(
                        of(
                                SwitchFamily.ARUBA,
                                "one-table",
                                "group-with-goto fast-failover ttl-decrement group-mac-rewrite group-vlan-rewrite group-in-port"),
                        of(SwitchFamily.OLDER_HP, "openflow", "group-chaining"),
                        of(SwitchFamily.ALLIED_TELESIS, "openflow", "ttl-decrement"),
                        of(SwitchFamily.DELL_N, "one-table", "tables"),
                        of(SwitchFamily.DELL_OS10, "one-table", "tables groups"),
                        of(SwitchFamily.ONYX, "one-table", "fast-failover group-ttl-decrement group-vlan-rewrite"),
                        Stream.of(new FamilyFacts(SwitchFamily.NOVIFLOW, Manner.BY_ERROR, "openflow", List.of())))
                .flatMap(both -> both);
    }

    private static Stream<FamilyFacts> of(SwitchFamily family, String pipeline, String lacks) {
        return Stream.of(Manner.values())
                .map(manner -> new FamilyFacts(family, manner, pipeline, List.of(lacks.split(" ", -1))));
    }

    @Override
    public String toString() {
        return family + " " + manner;
    }
}
