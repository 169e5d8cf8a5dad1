package org.pimfabric.router.proxy;

import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.TreeMap;
import java.util.TreeSet;
import java.util.stream.Collectors;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.membership.GroupRecord;
import org.pimfabric.packet.membership.RecordType;

/** RFC 9776 3.2 and 5.1: the interface state of one group, and the changes to it that are still to be reported. */
final class Subscription {
    final Address group;
    private final Set<Address> named = new TreeSet<>();
    private final Set<Address> excluded = new TreeSet<>();
    private final Map<Address, Integer> sourceReportsLeft = new TreeMap<>();
    private boolean anySource;
    private int modeReportsLeft;

    Subscription(Address group) {
        this.group = group;
    }

    boolean isWanted() {
        return anySource || !named.isEmpty();
    }

    boolean hasChangesToReport() {
        return modeReportsLeft > 0 || !sourceReportsLeft.isEmpty();
    }

    Set<Address> sources() {
        Set<Address> all = new TreeSet<>(named);
        all.addAll(excluded);
        return all;
    }

    /** Returns whether that is a change. */
    boolean setAnySource(boolean wanted, int robustness) {
        if (wanted == anySource) {
            return false;
        }
        anySource = wanted;
        modeReportsLeft = robustness;
        return true;
    }

    /** Returns whether that changes the list which the filter mode reports. */
    boolean setSource(Address source, boolean isNamed, boolean isExcluded, int robustness) {
        boolean namedChanged = isNamed ? named.add(source) : named.remove(source);
        boolean excludedChanged = isExcluded ? excluded.add(source) : excluded.remove(source);
        boolean changed = anySource ? excludedChanged : namedChanged;
        if (changed && modeReportsLeft < robustness) {
            sourceReportsLeft.put(source, robustness);
        }
        return changed;
    }

    /** Returns the records of the next State-Change Report, and counts it as sent. */
    List<GroupRecord> takeChanges() {
        if (modeReportsLeft > 0) {
            modeReportsLeft--;
            return List.of(record(anySource ? RecordType.TO_EX : RecordType.TO_IN, anySource ? excluded : named));
        }
        Map<Boolean, List<Address>> byWanted =
                sourceReportsLeft.keySet().stream().collect(Collectors.partitioningBy(this::receives));
        sourceReportsLeft.replaceAll((source, left) -> left - 1);
        sourceReportsLeft.values().removeIf(left -> left == 0);
        List<GroupRecord> records = new ArrayList<>();
        byWanted.forEach((wanted, sources) -> {
            if (!sources.isEmpty()) {
                records.add(record(wanted ? RecordType.ALLOW : RecordType.BLOCK, sources));
            }
        });
        return records;
    }

    /** 5.2: the answer to a query for some sources, or for none, which asks for all. */
    Optional<GroupRecord> answer(Set<Address> queried) {
        if (queried.isEmpty()) {
            return isWanted()
                    ? Optional.of(record(anySource ? RecordType.IS_EX : RecordType.IS_IN, anySource ? excluded : named))
                    : Optional.empty();
        }
        List<Address> wanted = queried.stream().filter(this::receives).collect(Collectors.toList());
        return wanted.isEmpty() ? Optional.empty() : Optional.of(record(RecordType.IS_IN, wanted));
    }

    private boolean receives(Address source) {
        return anySource ? !excluded.contains(source) : named.contains(source);
    }

    private GroupRecord record(RecordType type, Collection<Address> sources) {
        return GroupRecord.of(type, group, List.copyOf(sources));
    }
}
