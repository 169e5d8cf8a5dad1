package org.pimfabric.lab;

import com.fasterxml.jackson.databind.JsonNode;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.Namespace;

/** What is slow to start, and so serves one scenario after another. It ends with the JVM, as bin/isolate sees to. */
final class Site {
    private static @Nullable Site instance;

    private final Path folder = Io.emptyFolder(path("lab.files"));
    private @Nullable RouterMachine routers;
    private @Nullable Controller controller;

    private Site() {
        // The lab's own namespace is only wires: it neither speaks nor filters.
        Namespace.LAB.set("ipv6/conf/default/disable_ipv6", 1);
        if (Files.exists(Path.of("/proc/sys/net/bridge"))) {
            Namespace.LAB.set("bridge/bridge-nf-call-iptables", 0);
            Namespace.LAB.set("bridge/bridge-nf-call-ip6tables", 0);
        }
        OpenVSwitch.start(folder);
    }

    static synchronized Site get() {
        if (!Files.exists(Path.of("/run/outside"))) {
            throw new IllegalStateException("The lab runs only under tests/lab/bin/isolate; see docs/testing.md.");
        }
        if (instance == null) {
            instance = new Site();
        }
        return instance;
    }

    static Path project() {
        return path("lab.project");
    }

    Path folder() {
        return folder;
    }

    RouterMachine routers() {
        if (routers == null) {
            routers = new RouterMachine(folder.resolve("routers"));
        }
        return routers;
    }

    /** The controller, which boots with this configuration unless it is running already. */
    Controller controller(JsonNode netcfg) {
        if (controller == null || !controller.isRunning()) {
            controller = new Controller(folder.resolve(Devices.newName("controller")), netcfg);
        }
        return controller;
    }

    private static Path path(String property) {
        return Path.of(Objects.requireNonNull(System.getProperty(property), property))
                .normalize();
    }
}
