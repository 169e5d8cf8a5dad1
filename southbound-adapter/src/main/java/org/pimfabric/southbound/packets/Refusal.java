package org.pimfabric.southbound.packets;

import com.google.common.io.ByteArrayDataInput;
import com.google.common.io.ByteArrayDataOutput;
import org.pimfabric.fabric.edge.Arrival;

/** A switch's error about a flow or a group that was to be added. */
public final class Refusal extends SwitchReport {
    public final String device;
    public final boolean isOfGroup;

    /** The flow's cookie, or the group's id. */
    public final long id;

    public final String error;

    /** Whether the entry was refused only for want of room. */
    public final boolean full;

    public Refusal(String device, boolean isOfGroup, long id, String error, boolean full) {
        this.device = device;
        this.isOfGroup = isOfGroup;
        this.id = id;
        this.error = error;
        this.full = full;
    }

    /** In words for the operator. */
    public String cause() {
        String entry = isOfGroup ? "group" : "flow";
        return (full ? "its " + entry + " table is full: " : "it refused a " + entry + " with ") + error;
    }

    @Override
    public Arrival.Kind kind() {
        return Arrival.Kind.CONTROL;
    }

    @Override
    void writeTo(ByteArrayDataOutput out) {
        out.writeByte(REFUSAL);
        out.writeUTF(device);
        out.writeBoolean(isOfGroup);
        out.writeLong(id);
        out.writeUTF(error);
        out.writeBoolean(full);
    }

    static Refusal read(ByteArrayDataInput in) {
        return new Refusal(in.readUTF(), in.readBoolean(), in.readLong(), in.readUTF(), in.readBoolean());
    }
}
