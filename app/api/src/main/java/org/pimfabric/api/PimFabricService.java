package org.pimfabric.api;

import com.fasterxml.jackson.databind.node.ObjectNode;
import java.util.Map;

/**
 * Reads and changes the running router. Parameters are the user's text, by name, and an empty one counts as absent.
 * Replies are the JSON that REST serves. Any thread may call, and waits for the answer.
 *
 * <p>Both methods throw {@link BadParameterException} and {@link UnavailableException}.
 */
public interface PimFabricService {
    /** What can be read. The name in lower case is the REST path and, for a list, its key in the reply. */
    enum Topic {
        STATUS,
        INTERFACES,
        NEIGHBORS,
        GROUPS,
        RPS,
        BSRS,
        ROUTES,
        TREES,
        TOPOLOGY,
        EVENTS,
        COUNTERS,
        LIMITS,
        JOINS,
        EXPLAIN
    }

    /** What can be changed. */
    enum Action {
        ADD_JOIN,
        REMOVE_JOIN,
        CLEAR_ROUTES,
        CLEAR_GROUPS,
        CLEAR_NEIGHBORS,
        CLEAR_COUNTERS,
        CLEAR_RPS
    }

    ObjectNode read(Topic topic, Map<String, String> parameters);

    ObjectNode perform(Action action, Map<String, String> parameters);
}
