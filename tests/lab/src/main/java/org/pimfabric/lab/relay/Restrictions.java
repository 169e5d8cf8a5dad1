package org.pimfabric.lab.relay;

import org.jspecify.annotations.Nullable;

/** What a switch will not take. */
public interface Restrictions {
    Restrictions NONE = addition -> null;

    /** Returns null if the switch takes it. */
    @Nullable
    SwitchError refusalOf(Addition addition);
}
