package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import java.nio.ByteBuffer;
import java.time.Duration;
import java.time.Instant;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.concurrent.locks.LockSupport;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.ip.UdpDatagram;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.MembershipCodec;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.packet.membership.Report;

/** One host misbehaves, on the same switch as everyone else. The lab's controller has a heap of 1 GB. */
@InLab
class OverloadIT {
    private static final int GROUPS = 50_000;

    @Test
    void aHostThatSendsToAndJoins50000GroupsHarmsNobodyElse(Lab lab) {
        Fabric fabric = lab.fabric("s1-s2").route("198.18.9.0/24", "198.18.1.2");
        Edge core = fabric.edge("core", "s1", "198.18.1.1/24");
        fabric.rp(core.address(), "239.0.0.0/8");
        Edge lobby = fabric.edge("lobby", "s1", "198.18.2.1/24");
        Edge annex = fabric.edge("annex", "s1", "198.18.3.1/24");
        Edge studio = fabric.edge("studio", "s2", "198.18.4.1/24");
        // Holdtimes far shorter than the flood, so that Hellos must get through it in both directions.
        core.configure("{helloIntervalSeconds: 1, helloHoldtimeSeconds: 5}");
        Lan field = lab.lan("field");
        Frr frr = lab.frr("frr").on(core, "198.18.1.2/24").on(field, "198.18.9.1/24");
        frr.configure(core, "ip pim hello 1 5");
        Host camera = lab.host("camera", field, "198.18.9.10/24");
        Host latecomer = lab.host("latecomer", annex, "198.18.3.10/24");
        Flood flood = new Flood(lab.peer("rogue", lobby, "198.18.2.66/24"));
        lab.start();
        DataStream running = camera.streams("232.1.1.1");
        DataStream another = camera.streams("232.1.1.2");
        Receiver viewer = lab.host("viewer", studio, "198.18.4.10/24").joins(camera, "232.1.1.1");
        viewer.awaitsSteady(running);
        int before = running.sent();
        Instant began = Instant.now();

        lab.onClose(flood::stop);
        flood.start();
        flood.awaitGroups(GROUPS / 2);
        Receiver late = latecomer.joins(camera, "232.1.1.2").awaits(another);
        assertThat(flood.isRunning()).as("the flood outlasted the join").isTrue();
        flood.awaitGroups(GROUPS);
        flood.stop();

        assertExactlyOnce(viewer, running.from(before, running.sent() - before));
        assertExactlyOnce(late, another.next(100));
        assertThat(frr.run("cat /run/frr/frr/pimd.log")).doesNotContain("NEIGHBOR DOWN");
        long lasted = Duration.between(began, Instant.now()).toSeconds();
        assertThat(fabric.controller()
                        .get("/onos/pimfabric/v1/neighbors")
                        .findPath("uptimeSeconds")
                        .asLong())
                .as("seconds for which FRR has been a neighbour")
                .isGreaterThanOrEqualTo(lasted - 1);
        assertThat(fabric.controller()
                        .get("/onos/pimfabric/v1/limits?interface=lobby")
                        .findValues("refused"))
                .as("what the limits refused")
                .anyMatch(count -> count.asLong() > 0);
        assertThat(fabric.reconnections()).isZero();
    }

    /** A packet to a new group and a report for another, 2,500 times a second, going round the groups three times at most. */
    private static final class Flood {
        private static final int BURST = 10;
        private static final Duration PAUSE = Duration.ofMillis(4);

        private final Peer rogue;
        private final AtomicInteger sent = new AtomicInteger();
        private final AtomicBoolean running = new AtomicBoolean();

        Flood(Peer rogue) {
            this.rogue = rogue;
        }

        void start() {
            running.set(true);
            Io.spawn("flood", () -> {
                while (sent.get() < 3 * GROUPS && sendNext()) {
                    if (sent.get() % BURST == 0) {
                        LockSupport.parkNanos(PAUSE.toNanos());
                    }
                }
                stop();
            });
        }

        private synchronized boolean sendNext() {
            if (running.get()) {
                Address source = Address.parse(rogue.address());
                int number = sent.getAndIncrement() % GROUPS;
                rogue.sends(UdpDatagram.of(4000, DataStream.PORT, new byte[32]).toPacket(source, group(1, number), 16));
                rogue.sends(
                        MembershipCodec.encode(Report.of(GroupRecord.of(RecordType.TO_EX, group(2, number))), source));
            }
            return running.get();
        }

        private static Address group(int block, int number) {
            return Address.of(ByteBuffer.allocate(4)
                    .putInt(239 << 24 | block << 16 | number)
                    .array());
        }

        void awaitGroups(int count) {
            Wait.until(
                    "the flood has reached " + count + " groups",
                    Wait.LIMIT.multipliedBy(3),
                    () -> sent.get() >= count);
        }

        boolean isRunning() {
            return running.get();
        }

        synchronized void stop() {
            running.set(false);
        }
    }
}
