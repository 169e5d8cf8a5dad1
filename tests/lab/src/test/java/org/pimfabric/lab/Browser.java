package org.pimfabric.lab;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.File;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.logging.Level;
import java.util.logging.Logger;
import org.openqa.selenium.By;
import org.openqa.selenium.OutputType;
import org.openqa.selenium.chrome.ChromeDriver;
import org.openqa.selenium.chrome.ChromeDriverService;
import org.openqa.selenium.chrome.ChromeOptions;
import org.openqa.selenium.chromium.ChromiumNetworkConditions;
import org.openqa.selenium.interactions.Actions;
import org.openqa.selenium.logging.LogEntry;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.Wait;

/** Headless Chromium, signed in to the page. */
final class Browser {
    /** Selenium warns that it has no DevTools binding for this Chromium, and none is used. */
    private static final Logger SELENIUM = Logger.getLogger("org.openqa.selenium");

    /** What Cytoscape holds for its canvas, which has no elements to look at. */
    private static final String DRAWING = "(document.querySelector('.graph')?._cyreg?.cy.$(arguments[0]) ?? [])";

    private final Lab lab;
    private final String page;
    private final ChromeDriver driver;

    Browser(Lab lab, Controller controller, String user) {
        this.lab = lab;
        SELENIUM.setLevel(Level.SEVERE);
        page = controller.uri("/onos/pimfabric/").toString();
        ChromeOptions options = new ChromeOptions()
                .setBinary(onPath("chromium"))
                // The lab runs as root, and as root Chromium starts only without its sandbox.
                .addArguments("--headless", "--no-sandbox", "--disable-gpu", "--disable-dev-shm-usage")
                .addArguments("--disable-background-networking", "--disable-component-update", "--no-proxy-server");
        options.setCapability("goog:loggingPrefs", Map.of("browser", "WARNING"));
        driver = new ChromeDriver(
                new ChromeDriverService.Builder()
                        .usingDriverExecutable(onPath("chromedriver"))
                        .withTimeout(Wait.LIMIT)
                        .build(),
                options);
        lab.onClose(driver::quit);
        driver.executeCdpCommand(
                "Emulation.setDeviceMetricsOverride",
                Map.of("width", 1440, "height", 860, "deviceScaleFactor", 1, "mobile", false));
        driver.get(page.replace("//", "//" + user + ":" + controller.password(user) + "@"));
    }

    /** Loads the page afresh, as someone does who was sent a link that ends in this. */
    Browser opens(String fragment) {
        driver.get("about:blank");
        driver.get(page + fragment);
        return awaits("header", "PIM Fabric");
    }

    /** The end of the page's address, from the # on. */
    String fragment() {
        return String.valueOf(run("return location.hash"));
    }

    /** The visible text of each element that a CSS selector finds. */
    List<String> texts(String selector) {
        return strings("return [...document.querySelectorAll(arguments[0])].map(e => e.innerText)", selector);
    }

    Browser awaits(String selector, String... texts) {
        Wait.untilAsserted(() ->
                assertThat(String.join("\n", texts(selector))).as(selector).contains(texts));
        return this;
    }

    /** The labels of the boxes or lines that a Cytoscape selector finds in the drawing. */
    List<String> drawn(String selector) {
        return strings("return " + DRAWING + ".map(e => e.style('label'))", selector);
    }

    /** The arrows of the lit tree, each as "from > to" in the first lines of the boxes' labels. */
    List<String> arrows() {
        return strings(
                "return " + DRAWING
                        + ".map(e => [e.source(), e.target()].map(n => n.data('label').split('\\n')[0]).join(' > '))",
                "edge.flow");
    }

    /** The labels of the boxes that cover another, or that lie outside the window. */
    List<String> misplacedBoxes() {
        return strings("const boxes = " + DRAWING + """
                ;
                const meet = (a, b) => a.x1 < b.x2 && b.x1 < a.x2 && a.y1 < b.y2 && b.y1 < a.y2;
                const inside = (a, b) => a.x1 >= b.x1 && a.x2 <= b.x2 && a.y1 >= b.y1 && a.y2 <= b.y2;
                return boxes
                  .filter(a => !inside(a.boundingBox(), a.cy().extent())
                    || boxes.some(b => a !== b && meet(a.boundingBox(), b.boundingBox())))
                  .map(a => a.data('label'));""", "node");
    }

    Browser clicks(String selector) {
        Wait.until(selector + " is there", () -> !texts(selector).isEmpty());
        driver.findElement(By.cssSelector(selector)).click();
        return this;
    }

    /** Presses keys, wherever the focus is. */
    Browser types(CharSequence... keys) {
        new Actions(driver).sendKeys(keys).perform();
        return this;
    }

    void setOffline(boolean offline) {
        ChromiumNetworkConditions conditions = new ChromiumNetworkConditions();
        conditions.setOffline(offline);
        driver.setNetworkConditions(conditions);
    }

    Object run(String script, Object... arguments) {
        return driver.executeScript(script, arguments);
    }

    /** What has been written to the console since the last call: script errors, refusals by the CSP, failed loads. */
    List<String> complaints() {
        return driver.manage().logs().get("browser").getAll().stream()
                .map(LogEntry::getMessage)
                .toList();
    }

    void screenshot(String name) {
        // Two frames, so that the canvas has been painted.
        driver.executeAsyncScript("requestAnimationFrame(() => requestAnimationFrame(arguments[0]))");
        Io.run(() -> Files.write(lab.file(name + ".png"), driver.getScreenshotAs(OutputType.BYTES)));
    }

    private List<String> strings(String script, String argument) {
        return ((List<?>) run(script, argument)).stream().map(String::valueOf).toList();
    }

    private static File onPath(String program) {
        return Arrays.stream(System.getenv("PATH").split(File.pathSeparator))
                .map(folder -> Path.of(folder, program))
                .filter(Files::isExecutable)
                .findFirst()
                .orElseThrow(() -> new IllegalStateException(
                        program + " is not on PATH; install Debian's chromium and chromium-driver"))
                .toFile();
    }
}
