package org.pimfabric.diagnosis;

import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.Prefix;
import org.pimfabric.router.view.MembershipView;

/** Which rows of a list are asked for. What is not given lets everything through. */
final class Filter {
    final @Nullable Prefix sources;
    final @Nullable Prefix groups;

    private final boolean anySource;
    private final @Nullable List<String> interfaces;

    Filter(Query query) {
        sources = query.sourceRange();
        groups = query.groupRange();
        anySource = query.isAnySource();
        interfaces = query.interfaces();
    }

    /** A null source is the * of (*,G). */
    boolean source(@Nullable Address source) {
        if (anySource) {
            return source == null;
        }
        return sources == null || (source != null && sources.contains(source));
    }

    /** Whether a membership asks for one of the sources. */
    boolean source(MembershipView membership) {
        if (anySource || sources == null) {
            return !anySource || membership.anySource();
        }
        if (!membership.anySource()) {
            return membership.sources().stream().anyMatch(sources::contains);
        }
        return sources.family() == membership.group().family()
                && membership.sources().stream().map(Prefix::host).noneMatch(sources::equals);
    }

    boolean group(@Nullable Address group) {
        return groups == null || (group != null && groups.contains(group));
    }

    boolean overlaps(Prefix range) {
        return groups == null || groups.contains(range) || range.contains(groups);
    }

    /** The group, if exactly one is asked for. */
    @Nullable
    Address onlyGroup() {
        return groups != null && groups.equals(Prefix.host(groups.address())) ? groups.address() : null;
    }

    boolean on(@Nullable String interfaceName) {
        return interfaces == null || (interfaceName != null && interfaces.contains(interfaceName));
    }

    /** Whether a stream comes in or goes out by one of the interfaces. */
    boolean touches(@Nullable String iif, Stream<String> oifs) {
        return on(iif) || oifs.anyMatch(this::on);
    }
}
