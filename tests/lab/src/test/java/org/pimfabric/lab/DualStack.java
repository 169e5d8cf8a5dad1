package org.pimfabric.lab;

/** Names the addresses of a scenario that runs the same in both families. */
enum DualStack {
    IPV4("198.18.%d.%d", "232.1.1.%d", "239.1.1.%d", "238.1.1.%d"),
    IPV6("2001:db8:%d::%d", "ff3e::8000:%d", "ff0e::%d", "ff08::%d");

    private final String host;
    private final String ssm;
    private final String anySource;
    private final String dense;

    DualStack(String host, String ssm, String anySource, String dense) {
        this.host = host;
        this.ssm = ssm;
        this.anySource = anySource;
        this.dense = dense;
    }

    /** Returns a host's address in each family, with the prefix length. */
    static String[] both(int subnet, int host) {
        return new String[] {IPV4.host(subnet, host) + "/24", IPV6.host(subnet, host) + "/64"};
    }

    String host(int subnet, int number) {
        return host.formatted(subnet, number);
    }

    String subnet(int subnet) {
        return host(subnet, 0) + (this == IPV4 ? "/24" : "/64");
    }

    /** Returns the address from which a router speaks PIM. */
    String router(int subnet, int number) {
        return this == IPV4 ? host(subnet, number) : "fe80::%d:%d".formatted(subnet, number);
    }

    /** Adds a scripted router. */
    Peer peer(Lab lab, Edge edge, int subnet, int number) {
        String name = "r" + ordinal() + "-" + subnet + "-" + number;
        return this == IPV4
                ? lab.peer(name, edge, host(subnet, number) + "/24")
                : lab.peer(name, edge, router(subnet, number) + "/64", host(subnet, number) + "/64");
    }

    String ssmGroup(int number) {
        return ssm.formatted(number);
    }

    String group(int number) {
        return anySource.formatted(number);
    }

    String denseGroup(int number) {
        return dense.formatted(number);
    }
}
