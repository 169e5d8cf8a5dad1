package org.pimfabric.fabric;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;

/** A device that ONOS has, and that the app leaves alone. */
@AutoValue
public abstract class UnusedSwitch {
    public abstract String device();

    /** The name that the operator gave it, if any. */
    public abstract @Nullable String name();

    /** As in "it speaks OpenFlow 1.0". */
    public abstract String reason();

    /** Whether the operator would want to hear of it although it has no interface. */
    public abstract boolean isFault();

    public static UnusedSwitch of(String device, @Nullable String name, String reason, boolean isFault) {
        return new AutoValue_UnusedSwitch(device, name, reason, isFault);
    }
}
