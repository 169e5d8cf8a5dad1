package org.pimfabric.fabric.topology;

import com.google.auto.value.AutoValue;

/** A port of a switch. */
@AutoValue
public abstract class Port implements Comparable<Port> {
    /** The switch, as in {@code of:0000000000000001}. */
    public abstract String device();

    public abstract long number();

    public static Port of(String device, long number) {
        return new AutoValue_Port(device, number);
    }

    @Override
    public final int compareTo(Port other) {
        int byDevice = device().compareTo(other.device());
        return byDevice != 0 ? byDevice : Long.compare(number(), other.number());
    }

    @Override
    public final String toString() {
        return device() + "/" + number();
    }
}
