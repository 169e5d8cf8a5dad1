package org.pimfabric.southbound.pipeline;

import java.util.List;
import org.onosproject.core.GroupId;
import org.onosproject.net.group.GroupBucket;
import org.onosproject.net.group.GroupDescription;

/** A group that has no id yet. Equal shapes in one switch are one group. */
public interface GroupShape {
    GroupDescription.Type type();

    /** The groups that its buckets hand packets to. */
    List<GroupShape> chained();

    /** Takes the ids of {@link #chained}, in their order. */
    List<GroupBucket> toBuckets(List<GroupId> chained);

    /** Makes an id of a number that is unique in the fabric. Far-apart numbers may give the same. */
    int id(int serial);
}
