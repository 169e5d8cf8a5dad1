package org.pimfabric.config;

import com.google.auto.value.AutoValue;
import org.pimfabric.router.config.StaticJoin;

/** A static join that an operator added to the running router. */
@AutoValue
public abstract class Join {
    Join() {}

    /** As the operator typed it, so it may stand for several ports. */
    public abstract String interfaceName();

    public abstract StaticJoin stream();

    public static Join of(String interfaceName, StaticJoin stream) {
        return new AutoValue_Join(interfaceName, stream);
    }
}
