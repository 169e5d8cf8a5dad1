package org.pimfabric.simulator.network;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Random;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;

/** The switches of one fabric and their cables: a ring, perhaps with a chord, so that any one cable may fail. */
final class Wiring {
    private final Random random;
    private final List<String> switches = new ArrayList<>();
    private final List<Link> cables = new ArrayList<>();
    private final Map<Port, Port> farEnds = new HashMap<>();
    private @Nullable Link cut;
    private int ports;

    Wiring(Random random, int size) {
        this.random = random;
        for (int i = 0; i < size; i++) {
            switches.add("of:000000000000000" + (i + 1));
        }
        for (int i = 0; size > 1 && i < size; i++) {
            connect(i, (i + 1) % size);
        }
        if (size > 3 && random.nextBoolean()) {
            connect(0, 2);
        }
    }

    private void connect(int one, int other) {
        Link cable = Link.of(Port.of(switches.get(one), ++ports), Port.of(switches.get(other), ++ports));
        cables.add(cable);
        farEnds.put(cable.from(), cable.to());
        farEnds.put(cable.to(), cable.from());
    }

    Port newEdgePort() {
        return Port.of(anySwitch(), ++ports);
    }

    List<String> switches() {
        return Collections.unmodifiableList(switches);
    }

    Set<Port> linkPorts() {
        return Collections.unmodifiableSet(farEnds.keySet());
    }

    private String anySwitch() {
        return switches.get(random.nextInt(switches.size()));
    }

    /** Mends the cable that is cut, or else cuts one. */
    void cutOrMend() {
        cut = cut != null || cables.isEmpty() ? null : cables.get(random.nextInt(cables.size()));
    }

    boolean isInner(Port port) {
        return farEnds.containsKey(port);
    }

    boolean works(Port port) {
        return cut == null || !(cut.from().equals(port) || cut.to().equals(port));
    }

    Port farEnd(Port port) {
        return Objects.requireNonNull(farEnds.get(port));
    }

    Topology topologyWithout(Set<Port> down) {
        List<Link> links = new ArrayList<>();
        farEnds.forEach((from, to) -> {
            if (!down.contains(from) && !down.contains(to)) {
                links.add(Link.of(from, to));
            }
        });
        return Topology.of(switches, links);
    }
}
