package org.pimfabric.providers.startup;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.Proxy;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.time.Duration;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.locks.LockSupport;
import java.util.function.BooleanSupplier;
import org.onosproject.net.config.NetworkConfigService;
import org.onosproject.openflow.controller.OpenFlowController;
import org.onosproject.store.service.StorageService;
import org.osgi.framework.BundleContext;
import org.osgi.service.component.annotations.Activate;
import org.osgi.service.component.annotations.Component;
import org.osgi.service.component.runtime.ServiceComponentRuntime;
import org.osgi.service.component.runtime.dto.ComponentConfigurationDTO;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/**
 * Applies the configuration file and prints the {@code ready} line, or says what is wrong and ends the JVM. It depends on no
 * service, so that it can report those that never come.
 */
@Component(
        immediate = true,
        service = {})
public final class Startup {
    private static final Logger LOG = LoggerFactory.getLogger(Startup.class);
    private static final Duration PATIENCE = Duration.ofMinutes(5);
    private static final Duration CHECK_PERIOD = Duration.ofMillis(100);
    private static final Duration PATIENCE_AT_STOP = Duration.ofSeconds(5);
    private static final String REST = "http://127.0.0.1:8181/onos/";
    // Written by deploy/lib/run.sh. The working directory is Karaf's base.
    private static final Path WANTED = Path.of("../wanted.json");
    private static final Path APPLIED = Path.of("../applied.json");

    private final BundleContext context;
    private final App app;

    @Activate
    public Startup(BundleContext context) {
        this.context = context;
        app = new App(context);
        Runtime.getRuntime().addShutdownHook(new Thread(this::stop, "shutdown"));
        new Thread(this::startOrExit, "startup").start();
    }

    private void startOrExit() {
        try {
            start();
            System.out.println("ready: OpenFlow on port 6653, the page at " + REST + "pimfabric/");
        } catch (IOException | RuntimeException e) {
            LOG.error("Cannot start", e);
            System.err.println("pimfabric: " + (e instanceof StartupException ? e.getMessage() : e));
            System.err.println("pimfabric: the log is " + System.getProperty("karaf.log") + "/karaf.log");
            System.exit(1);
        }
    }

    private void start() throws IOException {
        ConfigFile earlier = ConfigFile.read(APPLIED);
        ConfigFile file = ConfigFile.read(WANTED);
        await(
                "ONOS's storage, which in a cluster needs most of the nodes,",
                () -> context.getServiceReference(StorageService.class) != null);
        Netcfg netcfg = new Netcfg(awaitService(NetworkConfigService.class));
        await("ONOS's configuration service", () -> netcfg.knows("ports", "interfaces"));
        netcfg.removeDropped(earlier, file);
        netcfg.apply(file);
        app.release();
        awaitService(OpenFlowController.class);
        await("ONOS's REST API", () -> isServed(REST + "v1/devices"));
        await("the providers", this::providersAreActive);
        if (!isInApp("pimfabric-onos")) {
            return;
        }

        // ONOS drops a queued entry that proves invalid, and cannot remove one whose owner is not running.
        await("the app", () -> netcfg.knows("apps", "pim"));
        netcfg.removeDropped(earlier, file);
        netcfg.apply(file);
        Files.move(WANTED, APPLIED, StandardCopyOption.ATOMIC_MOVE);
        await("the router", app::hasAppliedConfiguration);
        if (isInApp("pimfabric-web")) {
            await("the app's REST API", () -> isServed(REST + "pimfabric/v1/status"));
        }
        await("the warmed-up router", app::isWarm);
    }

    private static boolean isInApp(String bundle) {
        return Files.exists(Path.of("system/org/pimfabric", bundle));
    }

    /** Stops only the app: the stores must survive a kill anyway, and an orderly stop of all ONOS can hang. */
    private void stop() {
        Thread stopper = new Thread(app::stop, "stop-app");
        stopper.start();
        Uninterruptibles.joinUninterruptibly(stopper, PATIENCE_AT_STOP.toMillis(), TimeUnit.MILLISECONDS);
    }

    private boolean providersAreActive() {
        ServiceComponentRuntime components = awaitService(ServiceComponentRuntime.class);
        return components.getComponentDescriptionDTOs(context.getBundle()).stream()
                .flatMap(component -> components.getComponentConfigurationDTOs(component).stream())
                .allMatch(configuration -> configuration.state == ComponentConfigurationDTO.ACTIVE);
    }

    /** A web app that is up asks for a password; until then there is no answer, or 404. */
    private static boolean isServed(String url) {
        try {
            HttpURLConnection connection =
                    (HttpURLConnection) URI.create(url).toURL().openConnection(Proxy.NO_PROXY);
            connection.setReadTimeout((int) PATIENCE.toMillis());
            int status = connection.getResponseCode();
            connection.disconnect();
            return status == HttpURLConnection.HTTP_UNAUTHORIZED;
        } catch (IOException notYet) {
            return false;
        }
    }

    private <S> S awaitService(Class<S> type) {
        await("ONOS's " + type.getSimpleName(), () -> context.getServiceReference(type) != null);
        return context.getService(context.getServiceReference(type));
    }

    private static void await(String what, BooleanSupplier isUp) {
        long deadline = System.nanoTime() + PATIENCE.toNanos();
        while (!isUp.getAsBoolean()) {
            if (System.nanoTime() - deadline > 0) {
                throw new StartupException(what + " did not start within " + PATIENCE.toMinutes() + " minutes", null);
            }
            LockSupport.parkNanos(CHECK_PERIOD.toNanos());
        }
    }
}
