package org.pimfabric.fabric.abilities;

import com.google.auto.value.AutoValue;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Which switches the operator lets the app use, and what it is to believe of them. */
@AutoValue
public abstract class SwitchPolicy {
    public static final SwitchPolicy DEFAULT = of(null, Map.of());

    /** Null if every switch may be used. */
    abstract @Nullable Set<String> listed();

    abstract Map<String, SwitchProfile> profiles();

    public static SwitchPolicy of(@Nullable Collection<String> listed, Map<String, SwitchProfile> profiles) {
        return new AutoValue_SwitchPolicy(listed == null ? null : Set.copyOf(listed), Map.copyOf(profiles));
    }

    /** ONOS's id for a device begins with the protocol by which it is driven. */
    public static boolean isOpenFlow(String device) {
        return device.startsWith("of:");
    }

    public final boolean allows(String device) {
        Set<String> listed = listed();
        return listed == null || listed.contains(device);
    }

    public final SwitchProfile profileOf(String device) {
        return profiles().getOrDefault(device, SwitchProfile.NONE);
    }
}
