package org.pimfabric.packet.membership;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.packet.Address;

/** What a {@link Report} says of one group. */
@AutoValue
public abstract class GroupRecord {
    GroupRecord() {}

    public static GroupRecord of(RecordType type, Address group, List<Address> sources) {
        return new AutoValue_GroupRecord(type, group, List.copyOf(sources));
    }

    public static GroupRecord of(RecordType type, Address group, Address... sources) {
        return of(type, group, List.of(sources));
    }

    public abstract RecordType type();

    public abstract Address group();

    /** As sent: they may repeat, and need not be unicast. */
    public abstract List<Address> sources();
}
