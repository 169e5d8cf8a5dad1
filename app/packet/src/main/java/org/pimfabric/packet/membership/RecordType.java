package org.pimfabric.packet.membership;

import java.util.Arrays;
import java.util.Optional;

/** The kinds of group record, under the short names of RFC 9776 4.2.17. */
public enum RecordType {
    IS_IN(1),
    IS_EX(2),
    TO_IN(3),
    TO_EX(4),
    ALLOW(5),
    BLOCK(6);

    private final int code;

    RecordType(int code) {
        this.code = code;
    }

    static Optional<RecordType> ofCode(int code) {
        return Arrays.stream(values()).filter(type -> type.code == code).findFirst();
    }

    /** The number on the wire. */
    public int code() {
        return code;
    }
}
