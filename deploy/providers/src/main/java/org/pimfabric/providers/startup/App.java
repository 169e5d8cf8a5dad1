package org.pimfabric.providers.startup;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.MissingNode;
import com.google.common.util.concurrent.Uninterruptibles;
import java.lang.reflect.InvocationTargetException;
import java.util.Map;
import java.util.concurrent.CountDownLatch;
import org.osgi.framework.Bundle;
import org.osgi.framework.BundleContext;
import org.osgi.framework.BundleEvent;
import org.osgi.framework.BundleException;
import org.osgi.framework.InvalidSyntaxException;
import org.osgi.framework.ServiceReference;
import org.osgi.framework.SynchronousBundleListener;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;

/** The app, seen from outside. Importing its package would restart these providers whenever it is reinstalled. */
final class App {
    private static final Logger LOG = LoggerFactory.getLogger(App.class);
    private static final String SERVICE = "org.pimfabric.api.PimFabricService";
    private static final String WARM_UP = "org.pimfabric.onos.warmup.WarmUp";

    private final BundleContext context;
    private final CountDownLatch released = new CountDownLatch(1);

    /** Holds the app back until {@link #release}, so that it never runs with the last start's configuration. */
    App(BundleContext context) {
        this.context = context;
        context.addBundleListener((SynchronousBundleListener) event -> {
            if (event.getType() == BundleEvent.STARTING && isPartOfApp(event.getBundle())) {
                Uninterruptibles.awaitUninterruptibly(released);
            }
        });
    }

    private static boolean isPartOfApp(Bundle bundle) {
        return bundle.getLocation().startsWith("mvn:org.pimfabric/");
    }

    void release() {
        released.countDown();
    }

    /** Throws {@link StartupException} if the app refuses its configuration. */
    boolean hasAppliedConfiguration() {
        JsonNode configuration = status().path("configuration");
        String state = configuration.path("state").asText();
        if (state.equals("refused")) {
            throw new StartupException("the app refuses the configuration: " + configuration.path("errors"), null);
        }
        return state.equals("applied");
    }

    /** The warm-up is a service for as long as it runs. */
    boolean isWarm() {
        try {
            return context.getAllServiceReferences(WARM_UP, null) == null;
        } catch (InvalidSyntaxException e) {
            throw new StartupException("cannot ask the app whether it is warm: " + e, e);
        }
    }

    private JsonNode status() {
        try {
            ServiceReference<?>[] services = context.getAllServiceReferences(SERVICE, null);
            Object service = services == null ? null : context.getService(services[0]);
            if (service == null) {
                return MissingNode.getInstance();
            }
            Bundle bundle = services[0].getBundle();
            Class<?> topic = bundle.loadClass(SERVICE + "$Topic");
            return (JsonNode) bundle.loadClass(SERVICE)
                    .getMethod("read", topic, Map.class)
                    .invoke(service, topic.getField("STATUS").get(null), Map.of());
        } catch (InvocationTargetException notYet) {
            LOG.debug("The app gives no status yet", notYet);
            return MissingNode.getInstance();
        } catch (ReflectiveOperationException | InvalidSyntaxException e) {
            throw new StartupException("cannot ask the app for its status: " + e, e);
        }
    }

    /** Stops the router, and leaves the page's bundle, which holds nothing. */
    void stop() {
        try {
            for (Bundle bundle : context.getBundles()) {
                if (isPartOfApp(bundle) && bundle.getHeaders().get("Web-ContextPath") == null) {
                    bundle.stop(Bundle.STOP_TRANSIENT);
                }
            }
        } catch (BundleException | IllegalStateException e) {
            LOG.warn("The app did not stop cleanly", e);
        }
    }
}
