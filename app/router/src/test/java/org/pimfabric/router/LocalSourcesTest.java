package org.pimfabric.router;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.Register;
import org.pimfabric.router.rig.Entry;
import org.pimfabric.router.rig.Scenario;

/** Senders and receivers in an interface's {@code localSources} count as on its link. */
class LocalSourcesTest extends Scenario {
    private void countAsLocal(String prefix) {
        hosts.configure(config -> config.localSources(List.of(rig.addresses.prefix(prefix))));
    }

    @Test
    void aSenderIsForwardedAndRegistered() {
        Address foreign = address("10.8.7.1");
        downstream.sends(Entry.join(foreign, ssmGroup));
        assertThat(sender.sendsData(foreign, ssmGroup)).isEmpty();
        countAsLocal("10.8.7.0/24");
        assertThat(sender.sendsData(foreign, ssmGroup)).containsExactly(downlink);
        assertThat(upstream.received()).endsWith(Entry.prune(foreign, ssmGroup));
        sender.sendsData(foreign, group);
        assertThat(rpSide.messages(Register.class)).hasSize(1);
    }

    @Test
    void aReceiverIsHeard() {
        countAsLocal("10.77.0.0/16");
        hosts.host("10.77.0.5").joins(source, ssmGroup);
        assertThat(upstream.sendsData(source, ssmGroup)).containsExactly(hosts);
    }

    @Test
    void aLongerRouteAndTheWayToTheRpStand() {
        countAsLocal("10.0.0.0/8");
        receiver.joins(source, ssmGroup);
        assertThat(upstream.received()).containsExactly(Entry.join(source, ssmGroup));
        countAsLocal("10.9.0.0/16");
        receiver.joins(group);
        assertThat(rpNeighbor.received()).containsExactly(Entry.joinShared(rp, group));
    }
}
