package org.pimfabric.lab;

import java.util.ArrayList;
import java.util.List;

/**
 * Another project's PIM router. It is described first, and runs from {@link Lab#start}. Each interface is named after
 * its LAN.
 *
 * @param <R> the kind of router, so that calls chain
 */
public abstract class LegacyRouter<R extends LegacyRouter<R>> {
    private final String name;
    private final RouterMachine machine;
    private final List<Card> cards = new ArrayList<>();
    private final List<String> setUp = new ArrayList<>();
    private boolean started;

    private record Card(int number, Lan lan, String mac) {}

    LegacyRouter(String name, RouterMachine machine) {
        this.name = name;
        this.machine = machine;
    }

    abstract R self();

    /** The script that starts the daemons. */
    abstract String daemons();

    /** The router's tables, for a person. */
    abstract String state();

    public final String name() {
        return name;
    }

    /** Adds an interface that runs PIM and IGMP. */
    public final R on(Wire wire, String address) {
        Card card = new Card(machine.takeCard(wire.lan()), wire.lan(), Devices.newMac());
        cards.add(card);
        String device = wire.lan().name();
        setUp.add("link set eth%d name %s address %s up".formatted(card.number(), device, card.mac()));
        setUp.add("address add %s dev %s".formatted(address, device));
        return self();
    }

    public final R route(String prefix, String nextHop) {
        setUp.add("route add " + prefix + " via " + nextHop);
        return self();
    }

    /** A route with the preference that Asserts will carry. FRR reads it from the top byte of a kernel metric. */
    public final R route(String prefix, String nextHop, int preference) {
        return route(prefix, nextHop + " metric " + ((long) preference << 24));
    }

    public final String mac(Wire wire) {
        return cards.stream()
                .filter(card -> card.lan().equals(wire.lan()))
                .findFirst()
                .orElseThrow()
                .mac();
    }

    /** Runs one shell command in the router's namespace and returns what it printed. */
    public final String run(String command) {
        return machine.run(inside(command));
    }

    final String inside(String command) {
        return "nsenter --net=/run/netns/" + name + " " + command;
    }

    final String runOnMachine(String script) {
        return machine.run(script);
    }

    final List<String> interfaces() {
        return cards.stream().map(card -> card.lan().name()).toList();
    }

    final void start() {
        if (started) {
            return;
        }
        started = true;
        StringBuilder moves = new StringBuilder();
        cards.forEach(card -> moves.append("link set eth" + card.number() + " netns " + name + "\n"));
        machine.run("""
                ip -batch - <<END
                netns add %s
                %sEND
                %s <<END
                link set lo up
                %s
                END
                %s
                %s
                """.formatted(
                        name,
                        moves,
                        inside("ip -batch -"),
                        String.join("\n", setUp),
                        inside("sysctl -q net.ipv4.ip_forward=1 net.ipv4.conf.all.rp_filter=0"),
                        daemons()));
    }

    final void stop() {
        if (started) {
            StringBuilder moves = new StringBuilder();
            for (Card card : cards) {
                String device = card.lan().name();
                moves.append("link set dev %s down%nlink set dev %s netns 1 name eth%d%n"
                        .formatted(device, device, card.number()));
            }
            machine.run("""
                    kill -KILL $(ip netns pids %s) || true
                    %s <<END
                    %sEND
                    ip netns delete %s
                    """.formatted(name, inside("ip -batch -"), moves, name));
        }
        cards.forEach(card -> machine.returnCard(card.number()));
    }
}
