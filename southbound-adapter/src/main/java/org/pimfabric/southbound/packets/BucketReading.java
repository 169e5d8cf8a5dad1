package org.pimfabric.southbound.packets;

import com.google.common.io.ByteArrayDataInput;
import com.google.common.io.ByteArrayDataOutput;
import java.nio.charset.StandardCharsets;
import java.util.HashMap;
import java.util.Map;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.southbound.pipeline.BucketText;

/** The groups that a switch has reported, by id, each as {@link BucketText} has it. */
public final class BucketReading extends SwitchReport {
    public final String device;
    public final Map<Integer, String> groups;

    BucketReading(String device, Map<Integer, String> groups) {
        this.device = device;
        this.groups = Map.copyOf(groups);
    }

    @Override
    public Arrival.Kind kind() {
        return Arrival.Kind.CONTROL;
    }

    @Override
    void writeTo(ByteArrayDataOutput out) {
        out.writeByte(BUCKETS);
        out.writeUTF(device);
        out.writeInt(groups.size());
        groups.forEach((id, buckets) -> {
            byte[] text = buckets.getBytes(StandardCharsets.UTF_8);
            out.writeInt(id);
            out.writeInt(text.length);
            out.write(text);
        });
    }

    static BucketReading read(ByteArrayDataInput in) {
        String device = in.readUTF();
        Map<Integer, String> groups = new HashMap<>();
        for (int left = in.readInt(); left > 0; left--) {
            int id = in.readInt();
            byte[] text = new byte[in.readInt()];
            in.readFully(text);
            groups.put(id, new String(text, StandardCharsets.UTF_8));
        }
        return new BucketReading(device, groups);
    }
}
