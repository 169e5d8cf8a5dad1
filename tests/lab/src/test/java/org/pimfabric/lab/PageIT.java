package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;
import static org.openqa.selenium.Keys.ARROW_DOWN;
import static org.openqa.selenium.Keys.ENTER;
import static org.openqa.selenium.Keys.ESCAPE;
import static org.openqa.selenium.Keys.TAB;

import java.util.LinkedHashMap;
import java.util.Map;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.pimfabric.lab.os.Wait;

/** The page in Chromium, against the running product. Screenshots of every view are left in the lab's folder. */
@InLab
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
class PageIT {
    private static final String HOPS = ".detail tbody tr";
    private static final String ROWS = "main tbody tr";

    private Studio studio;
    private Browser browser;

    @BeforeAll
    void start(Lab lab) {
        studio = new Studio(lab);
        browser = new Browser(lab, studio.fabric.controller(), Controller.ADMIN);
    }

    @BeforeEach
    void forgetComplaints() {
        browser.complaints();
    }

    @Test
    @Order(1)
    void saysWhatWouldFillAnEmptyView() {
        browser.opens("").awaits(".streams", "No streams yet").screenshot("empty");
        browser.types("4").awaits("main", "No routes", "A route appears when");
        browser.types("/", "zzz").awaits("main", "No route matches", "Show all routes");
    }

    @Test
    void aTreeGrowsOnAJoinAndShrinksOnALeave() {
        browser.opens("#/fabric?group=232.1.1.1&source=198.18.9.10").awaits(".detail", "No route for");
        browser.run("window.sameLoad = true");
        assertThat(browser.arrows()).isEmpty();

        studio.camera.streams("232.1.1.1");
        studio.bob.joins(studio.camera, "232.1.1.1");
        Wait.untilAsserted(() -> assertThat(browser.arrows())
                .containsExactlyInAnyOrder(
                        "Source > PIM router",
                        "PIM router > core",
                        "core > s1",
                        "s1 > s4",
                        "s4 > gallery",
                        "gallery > Receiver"));
        browser.awaits(".streams", "232.1.1.1");

        Receiver alice = studio.alice.joins(studio.camera, "232.1.1.1");
        Wait.untilAsserted(() -> assertThat(browser.arrows()).contains("s3 > studio", "studio > Receiver"));
        Wait.untilAsserted(() -> assertThat(browser.drawn("edge.source")).anyMatch(rate -> rate.endsWith(" kb/s")));
        browser.awaits(HOPS, "s3", "installed");

        alice.leaves();
        Wait.untilAsserted(() -> assertThat(browser.arrows()).hasSize(6).contains("gallery > Receiver"));
        assertThat(browser.texts(HOPS)).hasSize(2);
        assertThat(browser.run("return window.sameLoad")).isEqualTo(true);
        assertThat(browser.complaints()).isEmpty();
    }

    @Test
    void everyViewShowsItsFactsInLightAndDark() {
        studio.alice.joins(Studio.SHARED_GROUP).awaits(studio.camera.streams(Studio.SHARED_GROUP));
        browser.opens("#/fabric?group=" + Studio.SHARED_GROUP);
        Wait.untilAsserted(() -> assertThat(browser.drawn("edge.shared")).isNotEmpty());
        assertThat(browser.drawn("edge.source")).isEmpty();
        assertThat(browser.misplacedBoxes()).isEmpty();

        Map<String, String> facts = new LinkedHashMap<>();
        facts.put("fabric?group=" + Studio.SHARED_GROUP, "shared tree");
        facts.put("explain?source=198.18.9.10&group=" + Studio.SHARED_GROUP, "arrives on studio");
        facts.put("timeline", Studio.SHARED_GROUP);
        facts.put("routes", "198.18.9.10");
        facts.put("groups", "IGMPv3");
        facts.put("neighbors", "198.18.1.2");
        facts.put("interfaces", "2001:db8:2::1/64");
        facts.put("rps", "239.0.0.0/8");
        facts.put("joins", "No static joins");
        facts.put("counters", "received");
        facts.put("switches", "OpenFlow 1.3");
        facts.put("links", "interface core");
        facts.put("limits", "whole fabric");
        facts.forEach((view, fact) -> {
            browser.run("location.hash = '#/' + arguments[0]", view);
            String name = view.split("\\?", 2)[0];
            browser.awaits("main", fact).screenshot(name + "-light");
            Object light = background();
            browser.types("t").screenshot(name + "-dark");
            assertThat(background()).isNotEqualTo(light);
            browser.types("t");
        });
        assertThat(browser.complaints()).isEmpty();
    }

    @Test
    void anInterfaceNamedLikeATagIsText() {
        browser.opens("#/interfaces").awaits(ROWS, Studio.ODD_NAME);
        assertThat(browser.texts("main img")).isEmpty();

        browser.types("3").awaits("h1", "Timeline").awaits(ROWS, Studio.ODD_NAME);
        assertThat(browser.texts("main img")).isEmpty();

        browser.types("2").awaits("h1", "Explain").types("/", "239.9.9.9", TAB, TAB, Studio.ODD_NAME, ENTER);
        browser.awaits(".verdict h2", "does not arrive on " + Studio.ODD_NAME);
        assertThat(browser.texts("main img")).isEmpty();

        browser.types(ESCAPE, "1");
        Wait.untilAsserted(
                () -> assertThat(browser.drawn("node.interface")).anyMatch(label -> label.startsWith(Studio.ODD_NAME)));
        assertThat(browser.complaints()).isEmpty();
    }

    @Test
    void aStreamIsFoundAndExplainedByKeyboardAndTheLinkCanBeShared() {
        studio.alice.joins(studio.camera, "232.5.5.5");
        browser.opens("").types("/", "232.5.").awaits(".streams output", "1 stream");

        browser.types(ARROW_DOWN, ENTER).awaits(".detail h2", "(198.18.9.10, 232.5.5.5)");
        for (int i = 0; i < 10 && !browser.texts(":focus").contains("Explain"); i++) {
            browser.types(TAB);
        }
        browser.types(ENTER).awaits(".verdict", "does not arrive on studio", "What to do");
        browser.screenshot("explain-failing");

        browser.opens(browser.fragment()).awaits(".verdict", "(198.18.9.10, 232.5.5.5) does not arrive");
    }

    @Test
    void addsAndRemovesAStaticJoin() {
        browser.opens("#/joins").clicks("[name=group]").types("239.8.8.8", TAB, TAB, "attic", ENTER);
        browser.awaits("form output", "interface: ", "attic");

        browser.opens("#/joins").clicks("[name=group]").types("239.8.8.8", TAB, TAB, "gallery", ENTER);
        browser.awaits(ROWS, "239.8.8.8", "gallery").screenshot("joins-added");

        browser.clicks(ROWS + " button").awaits("main", "No static joins");
    }

    @Test
    void namesABadFilterAndRecovers() {
        browser.opens("#/interfaces?interface=attic").awaits("[role=alert]", "interface: ", "attic");
        assertThat(browser.texts("[name=interface][aria-invalid=true]")).hasSize(1);
        browser.screenshot("bad-filter");

        browser.types("/", TAB, "core", ENTER).awaits(ROWS, "198.18.1.1/24");
    }

    @Test
    void marksWhatItShowsAsStaleWhileTheControllerIsOutOfReach() {
        browser.opens("#/neighbors").awaits(ROWS, "198.18.1.2");

        browser.setOffline(true);
        try {
            browser.awaits(".banner", "ONOS does not answer").awaits("header", "Stale");
            browser.awaits(ROWS, "198.18.1.2").screenshot("stale");
        } finally {
            browser.setOffline(false);
        }
        browser.awaits("header", "Live");
    }

    @Test
    void showsTheBackupPathsOfATree() {
        studio.bob.joins(studio.camera, "232.6.6.6");

        browser.opens("#/fabric?group=232.6.6.6").awaits(".detail", "1 of 1 link");

        browser.clicks(".detail summary").awaits(".detail", "If s1 → s4 fails: s1 → s2 → s3 → s4");
        Wait.untilAsserted(() -> assertThat(browser.drawn("edge.backup")).hasSize(3));
        browser.screenshot("backup");
    }

    @Test
    @Order(Integer.MAX_VALUE - 2)
    void showsWhatIsBookedAndWhoFoundNoRoom() {
        String bandwidth = """
                {bandwidth: {bookings: [{groups: ['232.4.0.0/16'], kbps: 900}],
                             capacities: [{port: '%s', kbps: 1000}, {port: '%s/2', kbps: 2000}]}}""";
        Fabric fabric = studio.fabric;
        fabric.configure(bandwidth.formatted(
                        studio.gallery.port().id(), fabric.at("s1").id()))
                .apply();

        studio.bob.joins(studio.camera, "232.4.4.1");
        browser.opens("#/links?sort=-Load").awaits(ROWS + ":first-child", "interface gallery", "90%", "900 kb/s");
        browser.screenshot("links");
        studio.bob.joins(studio.camera, "232.4.4.2");

        browser.opens("#/fabric?group=232.4.4.2").awaits(".detail", "not reached", "is full");
        Wait.untilAsserted(() -> assertThat(browser.drawn("edge")).anyMatch(label -> label.endsWith("% booked")));
        browser.screenshot("no-room");
    }

    @Test
    @Order(Integer.MAX_VALUE - 1)
    void warnsInEveryViewOfALimitThatRefuses() {
        studio.fabric.configure("{limits: {membershipsPerInterface: 1}}").apply();
        browser.opens("#/limits?interface=gallery&q=memberships");
        Wait.until(
                "the limit is 1", () -> browser.texts(ROWS + " td:nth-child(6)").contains("1"));
        browser.types("1");

        studio.bob.joins("239.3.3.1");
        studio.bob.joins("239.3.3.2");

        browser.awaits(".banner", "refused", "IPv4 memberships on gallery is 1");
        browser.clicks(".banner a").awaits(ROWS, "memberships\tgallery", " ago");
        browser.screenshot("limit-reached");
    }

    @Test
    @Order(Integer.MAX_VALUE)
    void showsWhyAConfigurationWasRefused() {
        browser.opens("").awaits("footer", "4 switches");

        studio.fabric.route("203.0.113.0/24", "192.0.2.77").apply();

        browser.awaits(".banner", "was refused", "is still running", "routes[1]/nextHop", "192.0.2.77");
        browser.screenshot("refused");
    }

    private Object background() {
        return browser.run("return getComputedStyle(document.body).backgroundColor");
    }
}
