package org.pimfabric.diagnosis;

import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.pimfabric.config.Configuration;
import org.pimfabric.fabric.FabricView;
import org.pimfabric.fabric.Planner;
import org.pimfabric.fabric.SwitchView;
import org.pimfabric.fabric.UnusedSwitch;
import org.pimfabric.fabric.abilities.Abilities;
import org.pimfabric.fabric.bandwidth.PortLoad;
import org.pimfabric.fabric.edge.Edge;
import org.pimfabric.fabric.rules.Flow;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.fabric.rules.InstantSwitches;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Port;
import org.pimfabric.fabric.topology.Topology;
import org.pimfabric.fabric.tree.RoomView;
import org.pimfabric.fabric.tree.TreeView;
import org.pimfabric.router.forwarding.SourceGroup;
import org.pimfabric.router.rig.Rig;

/** The planner, on switches that confirm every rule unless a test says otherwise. Port 10 + N leads to switch N. */
final class PlannedFabric extends InstantSwitches implements FabricView {
    static final String REFUSAL = "it refused a flow with BAD_REQUEST (EPERM)";

    final Map<String, Long> counters = new HashMap<>();

    final List<UnusedSwitch> unused = new ArrayList<>();
    private final Map<String, Abilities> abilities = new HashMap<>();
    private final Rig rig;
    private final Planner planner = new Planner(this);
    private final List<String> switches = new ArrayList<>(List.of(device(1), device(2), device(3), device(4)));
    private final List<Link> links = new ArrayList<>();
    private final Map<String, FlowStatus> answers = new HashMap<>();

    /** The planner gets a stream's entry from the first time that anyone asks about it. */
    private final Set<SourceGroup> known = new LinkedHashSet<>();

    PlannedFabric(Rig rig) {
        this.rig = rig;
        for (int leaf : List.of(1, 3, 4)) {
            links.addAll(cable(2, leaf));
        }
        replan();
    }

    static String device(int number) {
        return "of:%016x".formatted(number);
    }

    void configure(Configuration configuration) {
        planner.configure(configuration.edges(), configuration.settings());
        planner.setPolicy(configuration.treePolicy());
    }

    void cut(int one, int other) {
        links.removeAll(cable(one, other));
        replan();
    }

    void disconnect(int number) {
        switches.remove(device(number));
        cut(2, number);
    }

    void limit(int number, Abilities limited) {
        abilities.put(device(number), limited);
        replan();
    }

    /** Makes every stream a new one. */
    void relearn() {
        known.forEach(each -> planner.forward(each, null));
        planner.flush();
    }

    void holdAtMost(int flows) {
        planner.setMaxFlows(flows);
    }

    void answers(int number, FlowStatus status) {
        answers.put(device(number), status);
    }

    private static List<Link> cable(int one, int other) {
        Port near = Port.of(device(one), 10 + other);
        Port far = Port.of(device(other), 10 + one);
        return List.of(Link.of(near, far), Link.of(far, near));
    }

    private void replan() {
        planner.topologyChanged(Topology.of(switches, links).withAbilities(abilities));
    }

    @Override
    public @Nullable TreeView tree(SourceGroup stream) {
        known.add(stream);
        known.forEach(each -> planner.forward(each, rig.entry(each.source(), each.group())));
        planner.flush();
        return planner.tree(stream);
    }

    @Override
    public List<PortLoad> loads() {
        return planner.loads();
    }

    @Override
    public List<Edge> edges() {
        return planner.edges().all();
    }

    @Override
    public Topology topology() {
        return planner.topology();
    }

    @Override
    public List<SwitchView> switches() {
        return topology().switches().stream()
                .map(device -> SwitchView.builder(device)
                        .name(nameOf(device))
                        .driver("default")
                        .pipeline(topology().abilitiesOf(device).pipelineName())
                        .lacks(topology().abilitiesOf(device).lacks().stream()
                                .collect(Collectors.toMap(lack -> lack, lack -> "it said so")))
                        .refusals(answers.get(device) == FlowStatus.FAILED ? Map.of(REFUSAL, 1) : Map.of())
                        .waiting(planner.waitingFor(device))
                        .build())
                .toList();
    }

    @Override
    public int entryTable(String device) {
        return 0;
    }

    @Override
    public String nameOf(String device) {
        return device.replaceFirst("of:0*", "s");
    }

    @Override
    public Map<String, Long> counters() {
        return counters;
    }

    @Override
    public void clearCounters() {
        counters.clear();
    }

    @Override
    public void whenConfirmed(Flow.Key key, Runnable then) {
        if (answers.getOrDefault(key.device(), FlowStatus.INSTALLED) == FlowStatus.INSTALLED) {
            then.run();
        }
    }

    @Override
    public FlowStatus status(Flow flow) {
        return answers.getOrDefault(flow.key().device(), FlowStatus.INSTALLED);
    }

    @Override
    public String refusalOf(Flow flow) {
        return status(flow) == FlowStatus.FAILED ? REFUSAL : null;
    }

    @Override
    public List<UnusedSwitch> unusedSwitches() {
        return unused;
    }

    @Override
    public String refusalFor(Edge edge) {
        return planner.refusalFor(edge);
    }

    @Override
    public RoomView room() {
        return planner.room();
    }
}
