package org.pimfabric.southbound;

import java.util.Set;
import org.jspecify.annotations.Nullable;

/** What ONOS's settings were before the app changed them. It outlives the controller, and its methods block. */
public interface SavedSettings {
    /** Returns null if nothing is saved under the name. */
    @Nullable
    String saved(String name);

    /** Null forgets it. */
    void save(String name, @Nullable String value);

    Set<String> savedNames();
}
