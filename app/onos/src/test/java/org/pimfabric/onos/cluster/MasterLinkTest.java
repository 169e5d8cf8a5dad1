package org.pimfabric.onos.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.lang.reflect.Proxy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.Executor;
import java.util.function.BiFunction;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.Test;
import org.onosproject.cluster.NodeId;
import org.onosproject.mastership.MastershipService;
import org.onosproject.net.PortNumber;
import org.onosproject.store.cluster.messaging.ClusterCommunicationService;
import org.pimfabric.southbound.packets.SwitchMaster;
import org.pimfabric.southbound.trial.TrialRequest;

class MasterLinkTest {
    private static final NodeId LEADER = NodeId.nodeId("leader");
    private static final NodeId MASTER = NodeId.nodeId("master");

    private final Map<NodeId, Consumer<byte[]>> subscribers = new HashMap<>();
    private final List<String> done = new ArrayList<>();
    private final MasterLink leader = linkOn(LEADER);
    private final MasterLink master = linkOn(MASTER);

    @SuppressWarnings("unchecked")
    private MasterLink linkOn(NodeId self) {
        ClusterCommunicationService messaging = fake(ClusterCommunicationService.class, (method, arguments) -> {
            if (method.equals("addSubscriber")) {
                subscribers.put(
                        self,
                        bytes -> ((Executor) arguments[3])
                                .execute(() -> ((Consumer<byte[]>) arguments[2]).accept(bytes)));
            } else {
                NodeId to = method.equals("unicast") ? (NodeId) arguments[3] : self.equals(LEADER) ? MASTER : LEADER;
                subscribers.get(to).accept(((Function<Object, byte[]>) arguments[2]).apply(arguments[0]));
            }
            return null;
        });
        MasterLink link = new MasterLink(
                self, fake(MastershipService.class, (method, arguments) -> MASTER), messaging, new SwitchMaster() {
                    @Override
                    public void emit(String device, PortNumber port, byte[] frame) {
                        done.add(self + " sends " + frame[0] + " to " + port);
                    }

                    @Override
                    public void examine(TrialRequest request) {
                        done.add(self + " tries table " + request.firstTable());
                    }
                });
        link.start();
        return link;
    }

    private static <T> T fake(Class<T> type, BiFunction<String, Object[], Object> calls) {
        return type.cast(Proxy.newProxyInstance(
                type.getClassLoader(),
                new Class<?>[] {type},
                (proxy, method, arguments) -> calls.apply(method.getName(), arguments)));
    }

    @Test
    void theMasterCarriesOrdersOutAsTheyArrive() {
        master.announce();

        leader.emit("of:1", PortNumber.portNumber(7), new byte[] {1});
        leader.emit("of:1", PortNumber.CONTROLLER, new byte[] {2});
        leader.examine(TrialRequest.of("of:1", "a model", 5, 100));

        assertThat(done).containsExactly("master sends 1 to 7", "master sends 2 to CONTROLLER", "master tries table 5");
    }

    @Test
    void aMasterThatHasNotSaidThatItListensIsLeftToOnos() {
        leader.emit("of:1", PortNumber.portNumber(7), new byte[] {1});

        assertThat(done).containsExactly("leader sends 1 to 7");
    }
}
