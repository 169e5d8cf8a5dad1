package org.pimfabric.lab.apps;

import java.io.IOException;
import java.io.UncheckedIOException;
import java.lang.reflect.Proxy;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.Executors;
import java.util.concurrent.ScheduledExecutorService;
import java.util.concurrent.TimeUnit;
import org.jspecify.annotations.Nullable;
import org.onlab.packet.IpAddress;
import org.onlab.packet.IpPrefix;
import org.onlab.packet.MacAddress;
import org.onosproject.mcast.api.McastEvent;
import org.onosproject.mcast.api.McastListener;
import org.onosproject.mcast.api.McastRoute;
import org.onosproject.mcast.api.McastRouteData;
import org.onosproject.mcast.api.McastRouteUpdate;
import org.onosproject.mcast.api.MulticastRouteService;
import org.onosproject.net.ConnectPoint;
import org.onosproject.net.HostId;
import org.onosproject.routeservice.ResolvedRoute;
import org.onosproject.routeservice.Route;
import org.onosproject.routeservice.RouteEvent;
import org.onosproject.routeservice.RouteListener;
import org.onosproject.routeservice.RouteService;
import org.osgi.framework.BundleActivator;
import org.osgi.framework.BundleContext;

/**
 * Stands in for ONOS's route service and multicast route service, of which only the interfaces are published. It obeys
 * the lines that a test appends to the file "commands", and keeps the file "mcast" as a list of its multicast routes.
 */
public final class ServicesApp implements BundleActivator {
    /** The manifest header that names the folder of the two files. */
    public static final String FOLDER_HEADER = "Lab-Folder";

    private final ScheduledExecutorService thread = Executors.newSingleThreadScheduledExecutor();
    private final List<RouteListener> routeListeners = new CopyOnWriteArrayList<>();
    private final Map<IpPrefix, RouteEvent> routes = new HashMap<>();
    private final List<McastListener> mcastListeners = new CopyOnWriteArrayList<>();
    private final Map<McastRoute, McastRouteData> mcastRoutes = new ConcurrentHashMap<>();
    private int obeyed;

    @Override
    @SuppressWarnings("FutureReturnValueIgnored") // A command that fails shows as a wait that fails.
    public void start(BundleContext context) {
        Path folder = Path.of(context.getBundle().getHeaders().get(FOLDER_HEADER));
        ClassLoader loader = getClass().getClassLoader();
        context.registerService(
                RouteService.class.getName(),
                Proxy.newProxyInstance(
                        loader,
                        new Class<?>[] {RouteService.class},
                        (self, method, arguments) -> call(method.getName(), arguments)),
                null);
        context.registerService(
                MulticastRouteService.class.getName(),
                Proxy.newProxyInstance(
                        loader,
                        new Class<?>[] {MulticastRouteService.class},
                        (self, method, arguments) -> call(method.getName(), arguments)),
                null);
        thread.scheduleWithFixedDelay(() -> exchange(folder), 0, 100, TimeUnit.MILLISECONDS);
    }

    @Override
    public void stop(BundleContext context) {
        thread.shutdownNow();
    }

    private synchronized void exchange(Path folder) {
        try {
            List<String> commands = Files.readAllLines(folder.resolve("commands"));
            for (; obeyed < commands.size(); obeyed++) {
                obey(commands.get(obeyed).split(" ", -1));
            }
            Files.write(
                    folder.resolve("mcast.new"),
                    mcastRoutes.entrySet().stream()
                            .map(each -> "%s %s %s from %s to %s"
                                    .formatted(
                                            each.getKey().type(),
                                            each.getKey().source().orElseThrow(),
                                            each.getKey().group(),
                                            each.getValue().allSources(),
                                            each.getValue().allSinks()))
                            .toList());
            Files.move(folder.resolve("mcast.new"), folder.resolve("mcast"), StandardCopyOption.ATOMIC_MOVE);
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    /** "route PREFIX NEXT-HOP", "sink SOURCE GROUP PORT" or "unsink SOURCE GROUP". */
    private void obey(String[] words) {
        if (words[0].equals("route")) {
            ResolvedRoute route = new ResolvedRoute(
                    new Route(Route.Source.BGP, IpPrefix.valueOf(words[1]), IpAddress.valueOf(words[2])),
                    MacAddress.ZERO);
            RouteEvent event = new RouteEvent(
                    routes.containsKey(route.prefix()) ? RouteEvent.Type.ROUTE_UPDATED : RouteEvent.Type.ROUTE_ADDED,
                    route,
                    List.of(route));
            routes.put(route.prefix(), event);
            routeListeners.forEach(listener -> listener.event(event));
            return;
        }
        McastRoute route =
                new McastRoute(IpAddress.valueOf(words[1]), IpAddress.valueOf(words[2]), McastRoute.Type.STATIC);
        if (words[0].equals("sink")) {
            change("add", route);
            change("addSinks", route, HostId.NONE, new HashSet<>(Set.of(ConnectPoint.deviceConnectPoint(words[3]))));
        } else {
            change("remove", route);
        }
    }

    private synchronized @Nullable Object call(String method, Object[] arguments) {
        switch (method) {
            case "addListener" -> {
                if (arguments[0] instanceof RouteListener listener) {
                    routes.values().forEach(listener::event);
                    routeListeners.add(listener);
                } else {
                    mcastListeners.add((McastListener) arguments[0]);
                }
            }
            case "removeListener" ->
                List.of(routeListeners, mcastListeners).forEach(listeners -> listeners.remove(arguments[0]));
            case "getRoutes" -> {
                return Set.copyOf(mcastRoutes.keySet());
            }
            case "routeData" -> {
                return mcastRoutes.get(arguments[0]);
            }
            default -> change(method, arguments);
        }
        return null;
    }

    @SuppressWarnings("unchecked") // Each of these methods takes a set of ports last.
    private void change(String method, Object... arguments) {
        McastRoute route = (McastRoute) arguments[0];
        McastRouteData data = mcastRoutes.computeIfAbsent(route, unused -> McastRouteData.empty());
        McastRouteUpdate before = McastRouteUpdate.mcastRouteUpdate(route, data.sources(), data.sinks());
        switch (method) {
            case "add" -> {}
            case "remove" -> mcastRoutes.remove(route);
            case "addSources" -> data.addSources((HostId) arguments[1], (Set<ConnectPoint>) arguments[2]);
            case "removeSources" -> data.removeSources((HostId) arguments[1], (Set<ConnectPoint>) arguments[2]);
            case "addSinks" -> data.addSinks((HostId) arguments[1], (Set<ConnectPoint>) arguments[2]);
            case "removeSink" -> data.removeSinks((HostId) arguments[1]);
            default -> throw new UnsupportedOperationException(method);
        }
        McastEvent event = method.equals("remove")
                ? new McastEvent(McastEvent.Type.ROUTE_REMOVED, before, null)
                : new McastEvent(
                        McastEvent.Type.SINKS_ADDED,
                        before,
                        McastRouteUpdate.mcastRouteUpdate(route, data.sources(), data.sinks()));
        mcastListeners.forEach(listener -> listener.event(event));
    }
}
