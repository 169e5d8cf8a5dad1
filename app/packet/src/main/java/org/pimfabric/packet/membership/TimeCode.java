package org.pimfabric.packet.membership;

/**
 * A time field that is linear while its top bit is clear, and otherwise floating point with a 3-bit exponent (RFC 9776
 * 4.1.1 and 4.1.7, RFC 9777 5.1.3 and 5.1.9).
 */
enum TimeCode {
    IGMP_MAX_RESPONSE(4, 100),
    MLD_MAX_RESPONSE(12, 1),
    QUERY_INTERVAL(4, 1000);

    private static final int MAX_EXPONENT = 7;

    private final int mantissaBits;
    private final int unitMillis;

    TimeCode(int mantissaBits, int unitMillis) {
        this.mantissaBits = mantissaBits;
        this.unitMillis = unitMillis;
    }

    long toMillis(int code) {
        if (code < floatingFlag()) {
            return (long) code * unitMillis;
        }
        int exponent = (code >> mantissaBits) & MAX_EXPONENT;
        long mantissa = (code & mantissaMask()) | (1 << mantissaBits);
        return (mantissa << (exponent + 3)) * unitMillis;
    }

    /** The code for the longest time that is not above {@code millis}. */
    int floor(long millis) {
        long units = millis / unitMillis;
        if (units < floatingFlag()) {
            return (int) units;
        }
        int exponent = Long.SIZE - 1 - Long.numberOfLeadingZeros(units) - mantissaBits - 3;
        if (exponent > MAX_EXPONENT) {
            return maxCode();
        }
        return floatingFlag() | (exponent << mantissaBits) | ((int) (units >> (exponent + 3)) & mantissaMask());
    }

    /** The code for the shortest time that is not below {@code millis}, or the highest code. */
    int ceiling(long millis) {
        int code = floor(millis);
        return toMillis(code) < millis && code < maxCode() ? code + 1 : code;
    }

    private int floatingFlag() {
        return 1 << (mantissaBits + 3);
    }

    private int mantissaMask() {
        return (1 << mantissaBits) - 1;
    }

    private int maxCode() {
        return 2 * floatingFlag() - 1;
    }
}
