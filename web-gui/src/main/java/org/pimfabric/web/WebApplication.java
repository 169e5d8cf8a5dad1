package org.pimfabric.web;

import java.util.Set;
import javax.ws.rs.core.Application;
import org.onlab.rest.AuthorizationFilter;

/** Everything under /onos/pimfabric/. ONOS's filter lets a viewer read, and only an admin change. */
public final class WebApplication extends Application {
    @Override
    public Set<Class<?>> getClasses() {
        return Set.of(
                AuthorizationFilter.class,
                SecurityHeaders.class,
                ErrorMapper.class,
                ModelWebResource.class,
                FileWebResource.class);
    }
}
