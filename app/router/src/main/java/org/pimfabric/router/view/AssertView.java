package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;

/** The outcome of an Assert on one interface. */
@AutoValue
public abstract class AssertView {

    public abstract String interfaceName();

    public abstract boolean won();

    public abstract Address winner();

    /** The winner's RPT bit. */
    public abstract boolean sharedTree();

    public abstract long preference();

    public abstract long metric();

    public abstract @Nullable Long expires();

    public static AssertView of(
            String interfaceName,
            boolean won,
            Address winner,
            boolean sharedTree,
            long preference,
            long metric,
            @Nullable Long expires) {
        return new AutoValue_AssertView(interfaceName, won, winner, sharedTree, preference, metric, expires);
    }
}
