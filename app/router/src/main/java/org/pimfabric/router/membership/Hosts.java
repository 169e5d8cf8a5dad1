package org.pimfabric.router.membership;

import java.util.ArrayList;
import java.util.Collection;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Collectors;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.RecordType;
import org.pimfabric.router.view.LimitView;

/**
 * RFC 6636 3: what each host wants of one group on one interface. It only ever shortens a leave, and is not used for
 * that while some host may be missing from it.
 */
final class Hosts {
    /** A leave looks at every host, so this bounds its cost. */
    private static final int MOST_HOSTS = 256;

    /** A host in EXCLUDE mode is taken to want every source. */
    private static final class Wish {
        boolean anySource;
        Map<Address, Boolean> sources = Map.of();
        long expires;

        int size() {
            return Math.max(1, sources.size());
        }
    }

    private final Querier querier;
    private Map<Address, Wish> wishes = Map.of();
    private long incompleteUntil = Long.MIN_VALUE;

    Hosts(Querier querier) {
        this.querier = querier;
    }

    /** Takes a host's record, and returns the sources that it has given up; the unspecified address stands for any. */
    List<Address> receive(Address host, RecordType type, Set<Address> listed) {
        boolean excludes = type == RecordType.IS_EX || type == RecordType.TO_EX;
        Wish wish = wishes.get(host);
        List<Address> givenUp = new ArrayList<>();
        if (wish == null && !excludes && (type == RecordType.BLOCK || listed.isEmpty())) {
            return givenUp;
        }
        if (wish == null) {
            forgetSilentHosts();
            wish = new Wish();
        } else {
            forget(host, wish);
        }
        if (excludes) {
            wish.anySource = true;
            wish.sources = Map.of();
        } else if (type == RecordType.TO_IN) {
            wish.sources.keySet().stream()
                    .filter(source -> !listed.contains(source))
                    .forEach(givenUp::add);
            if (wish.anySource) {
                givenUp.add(host.family().unspecified());
            }
            wish.anySource = false;
        } else if (type == RecordType.BLOCK) {
            listed.stream().filter(wish.sources::containsKey).forEach(givenUp::add);
        }
        for (Address source : givenUp) {
            wish.sources = SmallMaps.without(wish.sources, source);
        }
        if (!wish.anySource && type != RecordType.BLOCK) {
            for (Address source : listed) {
                wish.sources = SmallMaps.with(wish.sources, source, true);
            }
        }
        if (wish.anySource || !wish.sources.isEmpty()) {
            remember(host, wish);
        }
        return givenUp;
    }

    /** Returns whether it is certain that no host wants a source; the unspecified address stands for any. */
    boolean nobodyWants(Address source) {
        return now() >= incompleteUntil
                && wishes.values().stream()
                        .noneMatch(
                                wish -> wish.expires > now() && (wish.anySource || wish.sources.containsKey(source)));
    }

    /** Returns the hosts that want any source, or for some sources those that have named one of them. */
    List<Address> wanting(Collection<Address> sources) {
        Set<Address> asked = new HashSet<>(sources);
        return wishes.entrySet().stream()
                .filter(each -> each.getValue().expires > now())
                .filter(each -> asked.isEmpty()
                        ? each.getValue().anySource
                        : each.getValue().sources.keySet().stream().anyMatch(asked::contains))
                .map(Map.Entry::getKey)
                .collect(Collectors.toUnmodifiableList());
    }

    void clear() {
        Map.copyOf(wishes).forEach(this::forget);
    }

    /** Hosts that have no address yet cannot be told apart. */
    private void remember(Address host, Wish wish) {
        wish.expires = now() + querier.groupMembershipInterval();
        if (!host.isUnspecified()
                && wishes.size() < MOST_HOSTS
                && querier.gate().admits(LimitView.Kind.TRACKED_HOSTS, querier.on(), wish.size())) {
            wishes = SmallMaps.with(wishes, host, wish);
        } else {
            incompleteUntil = wish.expires;
        }
    }

    private void forget(Address host, Wish wish) {
        wishes = SmallMaps.without(wishes, host);
        querier.gate().release(LimitView.Kind.TRACKED_HOSTS, querier.on(), wish.size());
    }

    private void forgetSilentHosts() {
        if (wishes.values().stream().anyMatch(wish -> wish.expires <= now())) {
            Map.copyOf(wishes).forEach((host, wish) -> {
                if (wish.expires <= now()) {
                    forget(host, wish);
                }
            });
        }
    }

    private long now() {
        return querier.timers().now();
    }
}
