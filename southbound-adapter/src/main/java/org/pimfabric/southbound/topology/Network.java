package org.pimfabric.southbound.topology;

import com.google.auto.value.AutoValue;
import java.util.Map;
import java.util.Set;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.southbound.trial.TrialResult;

/** What is believed of the switches and links. The next leader starts from it. */
@AutoValue
public abstract class Network {
    public static final Network EMPTY = of(Topology.EMPTY, Set.of(), Map.of(), Map.of());

    public abstract Topology topology();

    /** Those of an unreachable switch are as they were last seen. */
    public abstract Set<Port> portsUp();

    /** The names that the operator gave to switches. */
    public abstract Map<String, String> names();

    /** For each reachable switch, a number that changes whenever it has connected anew or has got another master. */
    public abstract Map<String, Long> connections();

    /** What the switches have shown in their trials, so that the next leader need not try them again. */
    public abstract Map<String, TrialResult> trials();

    public static Network of(
            Topology topology, Set<Port> portsUp, Map<String, String> names, Map<String, Long> connections) {
        return new AutoValue_Network(
                topology, Set.copyOf(portsUp), Map.copyOf(names), Map.copyOf(connections), Map.of());
    }

    public final Network withTrials(Map<String, TrialResult> trials) {
        return new AutoValue_Network(topology(), portsUp(), names(), connections(), Map.copyOf(trials));
    }
}
