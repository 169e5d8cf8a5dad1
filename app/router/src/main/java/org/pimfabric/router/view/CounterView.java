package org.pimfabric.router.view;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Family;

/** How many messages of a type were received or sent, or dropped for a reason. */
@AutoValue
public abstract class CounterView {
    public enum Kind {
        RECEIVED,
        SENT,
        DROPPED
    }

    public abstract String interfaceName();

    public abstract Family family();

    public abstract Kind kind();

    public abstract String name();

    public abstract long count();

    public static CounterView of(String interfaceName, Family family, Kind kind, String name, long count) {
        return new AutoValue_CounterView(interfaceName, family, kind, name, count);
    }
}
