package org.pimfabric.router.core;

import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;
import org.pimfabric.packet.Address;

/** State that follows the way to one address. Watchers are their own list nodes, as there is one for each route. */
public abstract class RpfWatcher {
    /** The watchers of one address. */
    static final class Target {
        final Address address;
        Rpf rpf;

        @Nullable
        RpfWatcher first;

        Target(Address address, Rpf rpf) {
            this.address = address;
            this.rpf = rpf;
        }

        void tell() {
            for (RpfWatcher watcher = first; watcher != null; watcher = watcher.next) {
                watcher.touch();
            }
        }
    }

    private @Nullable Target target;
    private @Nullable RpfWatcher previous;
    private @Nullable RpfWatcher next;

    /** Notes that something this state depends on has changed. It must not act before the event is over. */
    public abstract void touch();

    public Rpf rpf() {
        return target == null ? Rpf.NO_ROUTE : target.rpf;
    }

    /** Visits everything that follows the same address, this state too. */
    protected final void forEachFellowWatcher(Consumer<RpfWatcher> visit) {
        for (RpfWatcher each = target == null ? null : target.first; each != null; each = each.next) {
            visit.accept(each);
        }
    }

    /** Follows another address from now on, or none. */
    protected final void watch(Mrib mrib, @Nullable Address address) {
        if (target != null) {
            unlink(mrib, target);
        }
        if (address != null) {
            Target joined = mrib.target(address);
            target = joined;
            next = joined.first;
            if (next != null) {
                next.previous = this;
            }
            joined.first = this;
        }
    }

    private void unlink(Mrib mrib, Target left) {
        if (previous == null) {
            left.first = next;
        } else {
            previous.next = next;
        }
        if (next != null) {
            next.previous = previous;
        }
        if (left.first == null) {
            mrib.forget(left);
        }
        target = null;
        previous = null;
        next = null;
    }
}
