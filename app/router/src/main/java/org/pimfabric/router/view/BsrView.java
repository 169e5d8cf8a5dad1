package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;

/** The Bootstrap Router of one scope (RFC 5059 3.1). */
@AutoValue
public abstract class BsrView {

    public abstract Prefix scope();

    /** As the RFC names it, such as "Accept Preferred" or "Elected-BSR". */
    public abstract String state();

    public abstract @Nullable Address address();

    public abstract int priority();

    public abstract int hashMaskLength();

    public abstract @Nullable Long expires();

    public static BsrView of(
            Prefix scope,
            String state,
            @Nullable Address address,
            int priority,
            int hashMaskLength,
            @Nullable Long expires) {
        return new AutoValue_BsrView(scope, state, address, priority, hashMaskLength, expires);
    }
}
