package org.pimfabric.fabric.tree;

import com.google.auto.value.AutoValue;

/** How many rules the streams have of their own in all the switches, against what the controller can hold. */
@AutoValue
public abstract class RoomView {
    public abstract int flows();

    public abstract int maxFlows();

    /** The streams of which some interface gets nothing for want of this room. */
    public abstract int waiting();

    static RoomView of(int flows, int maxFlows, int waiting) {
        return new AutoValue_RoomView(flows, maxFlows, waiting);
    }
}
