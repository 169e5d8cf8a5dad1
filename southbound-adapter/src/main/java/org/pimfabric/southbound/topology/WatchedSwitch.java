package org.pimfabric.southbound.topology;

import java.util.HashSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.pimfabric.fabric.topology.Port;

/** What is believed of one switch. Its times are those of {@link FabricWatch}, in which a pause takes none. */
final class WatchedSwitch {
    /** A connection can be dead for half a minute before ONOS notices. This outlasts a large table's poll. */
    static final long SILENCE_MILLIS = 2_000;

    /** ONOS shows the ports of a switch as down until some time after it has connected, or has got a new master. */
    static final long SETTLING_MILLIS = 3_000;

    /** How long a port must read as down if the switch does not bear that out by answering a probe. */
    static final long UNWITNESSED_MILLIS = 300;

    private static final long NEVER = -1;

    final String device;
    final Set<Port> portsUp = new HashSet<>();
    NetworkReading.Connected facts;

    /** The latest round in which it is known to have exchanged packets with the controller. */
    long witnessedRound = NEVER;

    private boolean connected;
    private long connectedAt;
    private long heardAt;

    /** When it was last reachable. */
    long reachedAt;

    /** When one of its links last seemed to work. */
    long aliveAt;

    private boolean doubtsPorts;
    private long doubtedAt;
    private long doubtedInRound;

    /** It starts as disconnected, with its ports as they are given. */
    WatchedSwitch(String device, NetworkReading.Connected facts, long now) {
        this.device = device;
        this.facts = facts;
        portsUp.addAll(facts.portsUp);
        reachedAt = now;
        aliveAt = now;
    }

    boolean isConnected() {
        return connected;
    }

    /** Only a switch that has answered probes can be told to be silent. */
    boolean isReachable(long now) {
        return connected && (witnessedRound == NEVER || now - heardAt < SILENCE_MILLIS);
    }

    void heard(long now) {
        heardAt = now;
    }

    /** Null means that it is not connected. Returns whether a port has newly read as down. */
    boolean read(NetworkReading.@Nullable Connected reading, long now, long round) {
        if (reading != null && (!connected || reading.connection != facts.connection)) {
            connectedAt = now;
            heardAt = now;
        }
        connected = reading != null;
        if (reading == null) {
            doubtsPorts = false;
            return false;
        }
        boolean newlyDown = !reading.portsUp.containsAll(doubtsPorts ? facts.portsUp : portsUp);
        facts = reading;
        portsUp.addAll(reading.portsUp);
        doubtsPorts = !reading.portsUp.containsAll(portsUp);
        if (newlyDown) {
            doubtedAt = now;
            doubtedInRound = round;
        }
        return newlyDown;
    }

    /**
     * When a switch disconnects, ONOS first sets all its ports down and only then says that it has gone. So a port is
     * believed to be down once the switch has been heard from since, or that reading has lasted. Returns whether any is.
     */
    boolean judgePorts(long now) {
        if (!doubtsPorts || !isReachable(now)) {
            return false;
        }
        boolean plausible = !facts.portsUp.isEmpty() && now - connectedAt >= SETTLING_MILLIS;
        boolean confirmed = witnessedRound > doubtedInRound || now - doubtedAt >= UNWITNESSED_MILLIS;
        if ((plausible && confirmed) || now - Math.max(doubtedAt, connectedAt) >= SETTLING_MILLIS) {
            portsUp.retainAll(facts.portsUp);
            doubtsPorts = false;
        }
        return !doubtsPorts;
    }
}
