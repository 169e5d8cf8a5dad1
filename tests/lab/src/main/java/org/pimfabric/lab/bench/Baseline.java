package org.pimfabric.lab.bench;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.Function;
import java.util.jar.Attributes;
import java.util.jar.JarEntry;
import java.util.jar.JarOutputStream;
import java.util.jar.Manifest;
import org.pimfabric.lab.Edge;
import org.pimfabric.lab.Fabric;
import org.pimfabric.lab.Lab;
import org.pimfabric.lab.Switch;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.Wait;

/** Runs {@link BareFlows} as a bundle in the ONOS of a fabric. */
final class Baseline {
    /** By name, because the class cannot be loaded outside ONOS. */
    private static final String ACTIVATOR = "org.pimfabric.lab.bench.BareFlows";

    private final Fabric fabric;

    private Baseline(Fabric fabric) {
        this.fabric = fabric;
    }

    /** Does the work in the same warm JVM, on the same switches, with the app deactivated. */
    static <T> T insteadOfTheApp(Lab lab, Fabric fabric, Function<Baseline, T> work) {
        fabric.controller().deactivateApp();
        Wait.until(
                "the app's rules have gone",
                () -> fabric.flows().stream().noneMatch(flow -> flow.matches(".*(in_port|nw_dst)=.*")));
        fabric.console("bundle:install '" + bundle(lab.file("baseline.jar")).toUri() + "'");
        T result = work.apply(new Baseline(fabric));
        fabric.console("bundle:uninstall " + ACTIVATOR);
        fabric.controller().activateApp();
        fabric.awaitPunts();
        return result;
    }

    /** The way along a line of switches from its first to its last, as DEVICE/IN/OUT for each. */
    static String hops(Fabric fabric, Edge from, Edge to) {
        List<Switch> line = fabric.switches();
        List<String> hops = new ArrayList<>();
        for (int i = 0; i < line.size(); i++) {
            // Ports are numbered in the order of the links.
            int in = i == 0 ? from.port().number() : 1;
            int out = i == line.size() - 1 ? to.port().number() : i == 0 ? 1 : 2;
            hops.add(line.get(i).id() + "/" + in + "/" + out);
        }
        return String.join(",", hops);
    }

    void start(Map<String, String> settings) {
        List<String> commands = new ArrayList<>();
        settings.forEach((key, value) -> commands.add("system:property baseline." + key + " '" + value + "'"));
        commands.add("bundle:start " + ACTIVATOR);
        fabric.console(String.join("; ", commands));
        fabric.awaitPunts();
    }

    void stop() {
        fabric.console("bundle:stop " + ACTIVATOR);
    }

    private static Path bundle(Path jar) {
        Manifest manifest = new Manifest();
        Attributes headers = manifest.getMainAttributes();
        headers.putValue("Manifest-Version", "1.0");
        headers.putValue("Bundle-ManifestVersion", "2");
        headers.putValue("Bundle-SymbolicName", ACTIVATOR);
        headers.putValue("Bundle-Activator", ACTIVATOR);
        headers.putValue("DynamicImport-Package", "*");
        String entry = ACTIVATOR.replace('.', '/') + ".class";
        Io.run(() -> {
            try (JarOutputStream out = new JarOutputStream(Files.newOutputStream(jar), manifest);
                    InputStream code = Objects.requireNonNull(Baseline.class.getResourceAsStream("/" + entry))) {
                out.putNextEntry(new JarEntry(entry));
                code.transferTo(out);
            }
        });
        return jar;
    }
}
