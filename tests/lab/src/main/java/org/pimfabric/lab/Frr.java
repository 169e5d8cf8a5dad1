package org.pimfabric.lab;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.ArrayList;
import java.util.List;

/** FRR's zebra and pimd. */
public final class Frr extends LegacyRouter<Frr> {
    /** With a Hello every second, no scenario waits long for FRR to be heard. */
    private static final String INTERFACE = "interface %s\n ip pim\n ip pim hello 1 105\n ip igmp\nexit\n";

    private final List<String> lines = new ArrayList<>();

    Frr(String name, RouterMachine machine) {
        super(name, machine);
    }

    @Override
    Frr self() {
        return this;
    }

    public Frr rp(String address, String groups) {
        return configure("ip pim rp " + address + " " + groups);
    }

    /** Adds lines to the configuration with which pimd starts. */
    public Frr configure(String... configuration) {
        lines.addAll(List.of(configuration));
        return this;
    }

    /** Adds a line to the configuration of one interface. */
    public Frr configure(Wire wire, String line) {
        return configure("interface " + wire.lan().name(), " " + line, "exit");
    }

    /** Runs commands in one vtysh session and returns what they printed. */
    public String vtysh(String... commands) {
        StringBuilder script = new StringBuilder("vtysh -N " + name() + " -d pimd");
        for (String command : commands) {
            script.append(" -c '").append(command).append('\'');
        }
        return runOnMachine(script.toString());
    }

    /** The answer to {@code show WHAT json}. */
    public JsonNode show(String what) {
        return Json.answer(vtysh("show " + what + " json"));
    }

    /** The memory that pimd has resident. */
    public long residentBytes() {
        String status = runOnMachine("grep VmRSS /proc/$(cat /run/frr/" + name() + "/pimd.pid)/status");
        return 1024 * Long.parseLong(status.replaceAll("[^0-9]", ""));
    }

    /** The addresses of the PIM neighbours on one interface. */
    public List<String> neighbors(Wire wire) {
        List<String> addresses = new ArrayList<>();
        show("ip pim neighbor").path(wire.lan().name()).fieldNames().forEachRemaining(addresses::add);
        return addresses;
    }

    @Override
    String daemons() {
        StringBuilder configuration = new StringBuilder();
        interfaces().forEach(device -> configuration.append(INTERFACE.formatted(device)));
        String options = " -d -N " + name() + " -P 0";
        return """
                home=/run/frr/%s
                rm -rf $home
                install -d -o frr -g frr /run/frr $home /etc/frr/%s
                : >/etc/frr/%s/vtysh.conf
                cat >$home/pimd.conf <<'END'
                %s%s
                END
                %s -f /dev/null
                %s -f $home/pimd.conf --log file:$home/pimd.log
                """.formatted(
                        name(),
                        name(),
                        name(),
                        configuration,
                        String.join("\n", lines),
                        inside("/usr/lib/frr/zebra" + options),
                        inside("/usr/lib/frr/pimd" + options));
    }

    @Override
    String state() {
        return vtysh(
                        "show ip pim neighbor",
                        "show ip pim rp-info",
                        "show ip pim upstream",
                        "show ip pim join",
                        "show ip pim assert",
                        "show ip igmp groups",
                        "show ip mroute")
                + runOnMachine("tail -n 20 /run/frr/" + name() + "/pimd.log");
    }
}
