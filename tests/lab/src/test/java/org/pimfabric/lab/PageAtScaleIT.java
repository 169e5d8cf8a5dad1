package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ARROW_DOWN;
import static org.openqa.selenium.Keys.ENTER;
import static org.openqa.selenium.Keys.ESCAPE;

import java.time.Duration;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;
import org.pimfabric.lab.os.Wait;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.pim.EncodedSource;
import org.pimfabric.packet.pim.JoinPrune.GroupSet;

/** The product itself serves the data: 50 Open vSwitch bridges, and 10,000 routes that a neighbour has joined. */
@InLab
class PageAtScaleIT {
    private static final int LEAVES = 48;
    private static final int ROUTES = 10_000;
    private static final int GROUPS_IN_A_MESSAGE = 50;
    private static final String SOURCE = "198.18.1.10";

    @Test
    void staysUsableWithFiftySwitchesAndTenThousandRoutes(Lab lab) {
        Fabric fabric = lab.fabric(IntStream.rangeClosed(1, LEAVES)
                .mapToObj(leaf -> "spine1-leaf" + leaf + "-spine2")
                .toArray(String[]::new));
        // Both ends of most routes are on one switch, so that the test does not wait for 30,000 rules.
        fabric.edge("core", "leaf1", "198.18.1.1/24");
        Edge downstream = fabric.edge("downstream", "leaf1", "198.18.2.1/24");
        Peer neighbor = lab.peer("neighbor", downstream, "198.18.2.2/24");
        Host viewer = lab.host("viewer", fabric.edge("studio", "leaf30", "198.18.3.1/24"), "198.18.3.10/24");
        lab.start();
        neighbor.saysHello();
        joinAll(fabric, neighbor, downstream);
        viewer.joins(SOURCE, group(ROUTES - 1));

        Browser browser = new Browser(lab, fabric.controller(), Controller.VIEWER);
        browser.awaits("footer", "50 switches", "10,000 routes").awaits(".streams output", "10,000 streams");
        Wait.untilAsserted(() -> assertThat(browser.drawn("node.switch")).hasSize(50));
        assertThat(browser.misplacedBoxes()).isEmpty();
        browser.screenshot("fabric");

        browser.types("/", "studio").awaits(".streams output", "1 stream").types(ARROW_DOWN, ENTER);
        Wait.untilAsserted(() -> assertThat(browser.arrows()).contains("core > leaf1", "leaf30 > studio"));
        assertThat(browser.drawn("node.switch")).hasSize(3);
        browser.screenshot("tree");

        browser.types("4").awaits(".toolbar output", "10,000 routes");
        assertThat(browser.texts("tbody tr")).hasSize(100);
        browser.clicks("[aria-label='Next page']").awaits("tbody tr:first-child", group(100));
        browser.clicks("th button").clicks("th button").awaits("tbody tr:first-child", group(ROUTES - 1));
        browser.screenshot("routes");
        browser.types(ESCAPE, "/", group(7777)).awaits("tbody tr:only-child", group(7777));
        assertThat(browser.complaints()).isEmpty();
    }

    /** In steps, since a burst would overflow the switch's queue and nothing here sends a join twice. */
    private static void joinAll(Fabric fabric, Peer neighbor, Edge edge) {
        EncodedSource source = EncodedSource.sourceTree(Address.parse(SOURCE));
        for (int first = 0; first < ROUTES; first += GROUPS_IN_A_MESSAGE) {
            int joined = first + GROUPS_IN_A_MESSAGE;
            neighbor.sends(
                    edge.address(),
                    IntStream.range(first, joined)
                            .mapToObj(index -> GroupSet.joining(Address.parse(group(index)), source))
                            .toArray(GroupSet[]::new));
            if (joined % 1000 == 0) {
                Wait.until(joined + " routes exist", Duration.ofMinutes(2), () -> routes(fabric) == joined);
            }
        }
    }

    private static int routes(Fabric fabric) {
        return fabric.controller().get(OpenApi.BASE + "/status").path("routes").asInt();
    }

    private static String group(int index) {
        return "232.1." + index / 256 + "." + index % 256;
    }
}
