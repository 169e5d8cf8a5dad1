package org.pimfabric.router.core;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.pimfabric.router.config.InterfaceConfig;

/**
 * Where news of RPs came from: a BSR, a candidate RP or an Auto-RP agent, heard on an interface. Whatever was learned
 * keeps its informant, which pays for it, and which can be asked at any time whether the policy still admits it.
 */
public final class RpInformant {
    private final Context context;
    private final Interface on;
    private final Function<InterfaceConfig, @Nullable String> judge;

    RpInformant(Context context, Interface on, Function<InterfaceConfig, @Nullable String> judge) {
        this.context = context;
        this.on = on;
        this.judge = judge;
    }

    public Interface on() {
        return on;
    }

    /** Returns the drop counter for what it says, or null if the policy admits that. A link that is down is no reason. */
    public @Nullable String refusal() {
        return judge.apply(on.isUp() ? on.config() : settings().orElse(on.config()));
    }

    /** Returns whether its interface is still in the configuration. */
    public boolean isConfigured() {
        return on.isUp() || settings().isPresent();
    }

    private Optional<InterfaceConfig> settings() {
        return context.config().interfaces().stream()
                .filter(each -> each.name().equals(on.name()))
                .findFirst();
    }
}
