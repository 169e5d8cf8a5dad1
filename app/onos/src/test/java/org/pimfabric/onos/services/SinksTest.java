package org.pimfabric.onos.services;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.onlab.packet.IpAddress;
import org.onosproject.mcast.api.McastRoute;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.HostId;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Mac;
import org.pimfabric.router.config.StaticJoin;

class SinksTest {
    private static final String SWITCH = "of:0000000000000001";
    private static final McastRoute ROUTE = route("192.0.2.1", "232.1.1.1");
    private static final StaticJoin JOIN = StaticJoin.of(Address.parse("192.0.2.1"), Address.parse("232.1.1.1"));
    private static final List<Edge> EDGES =
            List.of(edge("plain", 1, Edge.UNTAGGED), edge("red", 1, 10), edge("blue", 2, 20));

    private final Sinks sinks = new Sinks();

    @ParameterizedTest(name = "{0} on port {1}")
    @CsvSource({
        "00:00:00:00:00:00/None, 1, plain",
        "00:00:00:00:00:00/None, 2, blue",
        "02:00:00:00:00:01/None, 1, plain",
        "02:00:00:00:00:01/10, 1, red",
        "02:00:00:00:00:01/10, 2,",
        "00:00:00:00:00:00/None, 3,"
    })
    void aSinkIsServedOnTheInterfaceOfItsPortAndVlan(String host, int port, @Nullable String served) {
        sinks.update(ROUTE, Map.of(HostId.hostId(host), at(port)));
        assertThat(sinks.joinsOn(EDGES)).isEqualTo(served == null ? Map.of() : Map.of(served, List.of(JOIN)));
    }

    @Test
    void ourOwnSinksDoNotKeepAStreamAlive() {
        assertThat(sinks.update(ROUTE, Map.of(HostId.NONE, at(1)))).isTrue();
        assertThat(sinks.update(ROUTE, Map.of(HostId.NONE, at(1), PublishedRoute.US, at(1))))
                .isFalse();
        assertThat(sinks.update(ROUTE, Map.of(HostId.NONE, Set.of(), PublishedRoute.US, at(1))))
                .isTrue();
        assertThat(sinks.joinsOn(EDGES)).isEmpty();
    }

    @Test
    void anUnspecifiedSourceMeansAnyAndAnImpossibleOneNone() {
        sinks.update(route("0.0.0.0", "239.1.1.1"), Map.of(HostId.NONE, at(2)));
        sinks.update(route("2001:db8::1", "239.1.1.2"), Map.of(HostId.NONE, at(2)));
        assertThat(sinks.joinsOn(EDGES))
                .isEqualTo(Map.of("blue", List.of(StaticJoin.of(null, Address.parse("239.1.1.1")))));
    }

    private static McastRoute route(String source, String group) {
        return new McastRoute(IpAddress.valueOf(source), IpAddress.valueOf(group), McastRoute.Type.STATIC);
    }

    private static Set<ConnectPoint> at(int port) {
        return Set.of(ConnectPoint.deviceConnectPoint(SWITCH + "/" + port));
    }

    private static Edge edge(String name, int port, int vlan) {
        return Edge.of(name, Port.of(SWITCH, port), vlan, Mac.parse("02:00:00:00:00:09"), List.of());
    }
}
