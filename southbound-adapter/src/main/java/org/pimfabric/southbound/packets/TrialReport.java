package org.pimfabric.southbound.packets;

import com.google.common.io.ByteArrayDataInput;
import com.google.common.io.ByteArrayDataOutput;
import java.util.EnumMap;
import java.util.Map;
import org.pimfabric.fabric.abilities.Ability;
import org.pimfabric.fabric.edge.Arrival;
import org.pimfabric.southbound.trial.TrialResult;

/** The outcome of a switch's trial. */
public final class TrialReport extends SwitchReport {
    public final String device;
    public final TrialResult result;

    TrialReport(String device, TrialResult result) {
        this.device = device;
        this.result = result;
    }

    @Override
    public Arrival.Kind kind() {
        return Arrival.Kind.HELLO;
    }

    @Override
    void writeTo(ByteArrayDataOutput out) {
        out.writeByte(TRIAL);
        out.writeUTF(device);
        out.writeInt(result.refused().size());
        result.refused().forEach((ability, cause) -> {
            out.writeUTF(ability.word());
            out.writeUTF(cause);
        });
        out.writeUTF(result.subject());
        out.writeInt(result.maxGroups());
    }

    static TrialReport read(ByteArrayDataInput in) {
        String device = in.readUTF();
        Map<Ability, String> refused = new EnumMap<>(Ability.class);
        for (int left = in.readInt(); left > 0; left--) {
            refused.put(Ability.named(in.readUTF()), in.readUTF());
        }
        return new TrialReport(device, TrialResult.of(in.readUTF(), refused, in.readInt()));
    }
}
