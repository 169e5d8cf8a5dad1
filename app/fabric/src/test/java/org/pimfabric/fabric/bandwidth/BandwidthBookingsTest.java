package org.pimfabric.fabric.bandwidth;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.pimfabric.fabric.topology.Port;

class BandwidthBookingsTest {
    private static final Port FULL = Port.of("a", 1);
    private static final Port OTHER = Port.of("a", 2);

    @Test
    void onlyRoomWhereAStreamWasRefusedIsWorthOffering() {
        BandwidthBookings bookings = new BandwidthBookings();
        bookings.setCapacities(Map.of(FULL, 10L, OTHER, 10L), Map.of());
        bookings.book(List.of(FULL, OTHER), 10);
        assertThat(bookings.admits(FULL, 4)).isFalse();

        bookings.book(List.of(OTHER), -10);
        bookings.book(List.of(FULL), -3);
        assertThat(bookings.hasRoomThatWasRefused()).isFalse();

        bookings.book(List.of(FULL), -1);
        assertThat(bookings.hasRoomThatWasRefused()).isTrue();
    }
}
