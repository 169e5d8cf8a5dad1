package org.pimfabric.lab;

import java.util.List;
import java.util.function.Function;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune;
import org.pimfabric.packet.pim.JoinPrune.GroupSet;

/** Waits for the steps by which a tree grows and shrinks, as they show on the wires. */
final class Trees {
    private Trees() {}

    static EncodedSource sourceTree(String source) {
        return EncodedSource.sourceTree(Address.parse(source));
    }

    static EncodedSource sharedTree(String rp) {
        return EncodedSource.sharedTree(Address.parse(rp));
    }

    static EncodedSource onSharedTree(String source) {
        return EncodedSource.onSharedTree(Address.parse(source));
    }

    /** Anyone on the LAN may be the sender. */
    static void awaitJoin(Wire wire, String group, EncodedSource tree) {
        await("join", wire, group, tree, GroupSet::joins);
    }

    static void awaitPrune(Wire wire, String group, EncodedSource tree) {
        await("prune", wire, group, tree, GroupSet::prunes);
    }

    private static void await(
            String what, Wire wire, String group, EncodedSource tree, Function<GroupSet, List<EncodedSource>> list) {
        Wait.until(
                "%s has carried a %s of %s for %s".formatted(wire.lan().name(), what, tree, group),
                () -> wire.lan().frames().stream()
                        .flatMap(frame -> frame.pim(JoinPrune.class).stream())
                        .flatMap(message -> message.groups().stream())
                        .filter(set -> set.group().address().equals(Address.parse(group)))
                        .anyMatch(set -> list.apply(set).contains(tree)));
    }

    /** Waits until the stream, which goes on, no longer shows on the LAN. */
    static void awaitSilence(Wire wire, DataStream stream) {
        Wait.until(wire.lan().name() + " no longer carries " + stream, () -> {
            Packets packets = stream.next(30);
            stream.next(10);
            return wire.lan().carried(packets).isEmpty();
        });
    }
}
