package org.pimfabric.packet.pim;

import com.google.auto.value.AutoValue;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Family;
import org.pimfabric.packet.bytes.ByteReader;
import org.pimfabric.packet.bytes.ByteWriter;

/** RFC 7761 4.9.4. */
@AutoValue
public abstract class RegisterStop extends PimMessage {
    RegisterStop() {}

    public static RegisterStop of(Address source, Address group) {
        return new AutoValue_RegisterStop(source, group);
    }

    /** The unspecified address stands for every source. */
    public abstract Address source();

    public abstract Address group();

    @Override
    public final PimType type() {
        return PimType.REGISTER_STOP;
    }

    static RegisterStop read(ByteReader in, Family family) {
        Address group = EncodedGroup.readSingle(in, family);
        return of(EncodedUnicast.read(in, family, "source"), group);
    }

    @Override
    final void writeBody(ByteWriter out) {
        EncodedGroup.of(group()).write(out);
        EncodedUnicast.write(out, source());
    }
}
