package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.pimfabric.lab.DeliveryAssert.assertExactlyOnce;

import com.fasterxml.jackson.databind.JsonNode;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;

/** IPsec AH against the Linux kernel's own, which signs and checks for FRR. */
@InLab
class AuthenticationIT {
    private static final String US = "198.18.1.1";
    private static final String FRR = "198.18.1.2";
    private static final Key OLD = new Key(256, "sha-256", "a1".repeat(32), 128);
    private static final Key NEW = new Key(257, "sha-1", "b2".repeat(20), 96);

    private record Key(int spi, String hash, String secret, int signatureBits) {
        String forFabric() {
            return "{spi: %d, algorithm: 'hmac-%s', key: '%s'}".formatted(spi, hash, secret);
        }

        String forLinux() {
            return "proto ah spi %d mode transport auth-trunc 'hmac(%s)' 0x%s %d"
                    .formatted(spi, hash.replace("-", ""), secret, signatureBits);
        }
    }

    private Fabric fabric;
    private Frr frr;

    @Test
    void peersOnlyWithARouterThatHasTheKeyAndFollowsItToANewOne(Lab lab) {
        fabric = lab.fabric("s1-s2").route("198.18.9.0/24", FRR).configure(keys(OLD));
        Edge core = fabric.edge("core", "s1", US + "/24", "2001:db8:1::1/64");
        Edge studio = fabric.edge("studio", "s2", "198.18.2.1/24");
        Lan field = lab.lan("field");
        frr = lab.frr("frr").on(core, FRR + "/24").on(field, "198.18.9.1/24");
        Host camera = lab.host("camera", field, "198.18.9.10/24");
        Host viewer = lab.host("viewer", studio, "198.18.2.10/24");
        lab.start();

        awaitDrop("unsigned");
        loadKernelModules();
        addToLinux(new Key(OLD.spi(), OLD.hash(), "ff".repeat(32), OLD.signatureBits()));
        frr.run("ip xfrm policy add dst 224.0.0.13 dir in tmpl proto ah mode transport");
        linuxSignsWith(OLD);
        awaitDrop("bad-signature");
        assertThat(rest("neighbors").toString()).doesNotContain(FRR);

        removeFromLinux(OLD);
        addToLinux(OLD);
        Wait.until("FRR has us as a neighbour", () -> frr.neighbors(core).contains(US));
        assertThat(rest("neighbors").toString()).contains(FRR).doesNotContain(OLD.secret());
        assertAJoinGetsThrough(camera, viewer, "232.1.1.1");

        addToLinux(NEW);
        fabric.configure(keys(NEW)).apply();
        awaitDrop("unknown-spi");
        linuxSignsWith(NEW);
        removeFromLinux(OLD);
        long hellos = count("received", "hello");
        Wait.until("Hellos come under the new key", () -> count("received", "hello") > hellos);
        assertAJoinGetsThrough(camera, viewer, "232.1.1.2");

        assertThat(core.lan().tshark("pim && !ah && eth.src == " + core.mac())).isEmpty();
        assertThat(fabric.log()).doesNotContain(OLD.secret(), NEW.secret());
        assertLinuxVerifiesOurIpv6Hello(core);
    }

    private static void assertAJoinGetsThrough(Host source, Host viewer, String group) {
        DataStream stream = source.streams(group);
        assertExactlyOnce(viewer.joins(source, group).awaits(stream), stream.next(20));
    }

    /** FRR speaks no IPv6 here, but the kernel counts the packets that pass its check. */
    private void assertLinuxVerifiesOurIpv6Hello(Edge core) {
        frr.run("sysctl -q net.ipv6.conf.core.disable_ipv6=0");
        frr.run("ip address add ff02::d/128 dev core autojoin");
        frr.run("ip xfrm state add src fe80::1 dst ff02::d " + OLD.forLinux());
        fabric.configure(keys(OLD, NEW));
        core.configure("{drPriority: 7}"); // A changed Hello is sent at once.
        fabric.apply();
        Wait.untilAsserted(() -> assertThat(frr.run("ip -s xfrm state list dst ff02::d"))
                .containsPattern("lifetime current:\\s+[1-9]\\d*\\(bytes\\)")
                .contains("failed 0"));
    }

    private void loadKernelModules() {
        frr.runOnMachine("""
                [ -d /usr/lib/uml/modules/$(uname -r) ] || exit 0
                cd /usr/lib/uml/modules/$(uname -r)/kernel
                for module in crypto/hmac net/xfrm/xfrm_algo net/xfrm/xfrm_user net/ipv4/ah4 net/ipv6/ah6; do
                  [ -d /sys/module/${module##*/} ] || insmod $module.ko
                done
                """);
    }

    private void addToLinux(Key key) {
        frr.run("ip xfrm state add src " + FRR + " dst 224.0.0.13 " + key.forLinux() + " flag align4");
    }

    private void removeFromLinux(Key key) {
        frr.run("ip xfrm state delete src " + FRR + " dst 224.0.0.13 proto ah spi " + key.spi());
    }

    /** FRR writes its own IP headers, so a policy that names protocol 103 would not match what it sends. */
    private void linuxSignsWith(Key key) {
        frr.run("ip xfrm policy update src %s dst 224.0.0.13 dir out tmpl proto ah spi %d mode transport"
                .formatted(FRR, key.spi()));
    }

    private void awaitDrop(String reason) {
        Wait.until("a Hello is dropped as " + reason, () -> count("dropped", reason) > 0);
    }

    private long count(String kind, String name) {
        long count = 0;
        for (JsonNode counter : rest("counters?interface=core").path("counters")) {
            if (counter.path("kind").asText().equals(kind)
                    && counter.path("name").asText().equals(name)) {
                count += counter.path("count").asLong();
            }
        }
        return count;
    }

    private JsonNode rest(String path) {
        return fabric.controller().get("/onos/pimfabric/v1/" + path);
    }

    private static String keys(Key... keys) {
        return Stream.of(keys)
                .map(Key::forFabric)
                .collect(Collectors.joining(", ", "{authentication: [{interfaces: ['core'], keys: [", "]}]}"));
    }
}
