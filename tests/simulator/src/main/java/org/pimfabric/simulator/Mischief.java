package org.pimfabric.simulator;

import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import org.pimfabric.packet.Address;
import org.pimfabric.simulator.RandomNetwork.Source;
import org.pimfabric.simulator.network.Attachment;
import org.pimfabric.simulator.network.Host;
import org.pimfabric.simulator.network.Network;
import org.pimfabric.simulator.network.Node;
import org.pimfabric.simulator.network.Outage;
import org.pimfabric.simulator.network.Weather;

/** The things that happen to a network. */
final class Mischief {
    private static final long LONGEST_CONVERGENCE = 3_000;

    private final RandomNetwork plan;
    private final Network network;
    private final Random random;

    Mischief(RandomNetwork plan) {
        this.plan = plan;
        this.network = plan.network;
        this.random = network.random();
    }

    void anything() {
        Node node = Chance.oneOf(network.nodes(), random);
        Attachment attachment = Chance.oneOf(node.attachments(), random);
        switch (random.nextInt(22)) {
            case 0, 1 -> startOrStop(Chance.oneOf(plan.sources, random));
            case 2, 3 -> attachment.lan().costs(plan.cost());
            case 4 -> attachment.setPlugged(!attachment.isPlugged());
            case 5 -> node.start();
            case 6 -> node.crash();
            case 7 -> repairOne();
            case 8, 13 -> node.cutsOrMendsACable();
            case 14, 15, 16 -> loseSwitches(node);
            case 17 -> pause(node);
            case 9 -> attachment.configure(config -> config.drPriority(random.nextInt(3)));
            case 10 -> plan.chooseSptPolicy(node);
            case 11 -> plan.rps.moveRp();
            case 12 -> changeWeather();
            default -> changeMembership();
        }
        converge();
    }

    /** One switch or many, and now and then a cable fails meanwhile. */
    private void loseSwitches(Node node) {
        if (node.isRunning()) {
            long millis = faultLength();
            int switches =
                    random.nextBoolean() ? 1 : random.nextInt(node.hardware().switches()) + 1;
            Outage.Damage damage =
                    random.nextBoolean() ? Outage.Damage.NONE : Chance.oneOf(List.of(Outage.Damage.values()), random);
            node.faults().begin(new Outage(switches, millis, damage));
            if (random.nextInt(3) == 0) {
                network.advance(random.nextLong(Math.min(millis + 1, 10_000)));
                node.cutsOrMendsACable();
            }
        }
    }

    private void pause(Node node) {
        if (node.isRunning()) {
            node.faults().pause(faultLength());
        }
    }

    private long faultLength() {
        return random.nextLong(Chance.oneOf(List.of(50L, 5_000L, 40_000L, 300_000L), random));
    }

    /** Changes what a host wants or sends, a route, or a cable inside a fabric. */
    void somethingMild() {
        switch (random.nextInt(6)) {
            case 0 -> startOrStop(Chance.oneOf(plan.sources, random));
            case 1 -> {
                Chance.oneOf(network.lans(), random).costs(plan.cost());
                converge();
            }
            case 2 -> Chance.oneOf(network.nodes(), random).cutsOrMendsACable();
            default -> changeMembership();
        }
    }

    void changeWeather() {
        network.setWeather(new Weather(
                Chance.oneOf(List.of(0.0, 0.02, 0.1, 0.3), random),
                Chance.oneOf(List.of(0, 20, 400), random),
                Chance.oneOf(List.of(0.0, 0.0, 0.1), random)));
    }

    /** Has one host want something else of one group. */
    void changeMembership() {
        Host host = Chance.oneOf(network.hosts(), random);
        Address group = Chance.oneOf(plan.groups, random);
        List<Address> some = Chance.someOf(
                plan.sources.stream()
                        .filter(source -> source.group().equals(group))
                        .map(source -> source.stream().source())
                        .toList(),
                random);
        int choice = random.nextInt(6);
        if (host.groups().contains(group) && random.nextBoolean()) {
            host.leaves(group);
        } else if (choice == 0 || Groups.SSM.contains(group)) {
            host.joinsOnly(group, some);
        } else if (choice == 1) {
            host.joins(group, some.toArray(Address[]::new));
        } else if (choice == 2) {
            host.joinsTheOlderWay(group);
        } else {
            host.joins(group);
        }
    }

    void startOrStop(Source source) {
        if (source.host().isSending(source.group())) {
            source.host().stopsSending(source.group());
        } else {
            source.host().streams(source.group(), source.period());
        }
    }

    /** Ends the rough weather, and repairs no more than it takes for every host and an RP to be reachable. */
    void relent() {
        while (!network.nodes().stream()
                .allMatch(node -> !node.isRunning() || node.faults().areOver())) {
            network.advance(1_000);
        }
        network.setWeather(Weather.CALM);
        while (!isWhole()) {
            repairOne();
        }
        converge();
    }

    private boolean isWhole() {
        return network.routing().isConnected()
                && plan.rps.works()
                && network.hosts().stream()
                        .allMatch(host -> host.lan().routers().stream().anyMatch(Attachment::isUp));
    }

    private void repairOne() {
        List<Runnable> repairs = new ArrayList<>();
        for (Node node : network.nodes()) {
            if (!node.isRunning()) {
                repairs.add(node::start);
            }
            node.attachments().stream()
                    .filter(each -> !each.isPlugged())
                    .forEach(each -> repairs.add(() -> each.setPlugged(true)));
        }
        if (!repairs.isEmpty()) {
            Chance.oneOf(repairs, random).run();
        }
    }

    /** Routers learn of a change one by one, so for a while their routes disagree and may loop. */
    private void converge() {
        network.nodes()
                .forEach(node -> network.scheduler().after(random.nextLong(LONGEST_CONVERGENCE), node::reconfigure));
    }
}
