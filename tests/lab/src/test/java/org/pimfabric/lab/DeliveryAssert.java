package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

/** Assertions on what a receiver got. */
public final class DeliveryAssert {
    private final Delivery delivery;
    private final Packets packets;
    private final String what;

    private DeliveryAssert(Receiver receiver, Packets packets) {
        this.delivery = receiver.got(packets);
        this.packets = packets;
        this.what = packets.stream() + " at " + receiver.host().name();
    }

    /** Each of the packets reached the receiver's socket, and none twice. */
    public static DeliveryAssert assertExactlyOnce(Receiver receiver, Packets packets) {
        DeliveryAssert check = new DeliveryAssert(receiver, packets);
        assertThat(check.delivery.lost()).as("packets lost of " + check.what).isEmpty();
        assertThat(check.delivery.doubled())
                .as("packets doubled of " + check.what)
                .isEmpty();
        return check;
    }

    /** The TTL is lower by so much. */
    public DeliveryAssert afterHops(int routers) {
        assertThat(delivery.ttls())
                .as("TTLs of " + what)
                .containsExactly(packets.stream().ttl() - routers);
        return this;
    }

    public DeliveryAssert fromMac(String mac) {
        assertThat(delivery.macs()).as("source MAC addresses of " + what).containsExactly(mac);
        return this;
    }
}
