package org.pimfabric.fabric;

import com.google.auto.value.AutoValue;
import java.util.List;
import org.pimfabric.fabric.rules.FlowStatus;
import org.pimfabric.router.forwarding.ForwardingEntry;
import org.pimfabric.router.forwarding.SourceGroup;

/** One stream's way through the fabric, at one moment. */
@AutoValue
public abstract class TreeView {
    /** A flow rule of the stream. */
    @AutoValue
    public abstract static class Rule {
        public abstract Hop hop();

        public abstract FlowStatus status();

        static Rule of(Hop hop, FlowStatus status) {
            return new AutoValue_TreeView_Rule(hop, status);
        }
    }

    public abstract SourceGroup stream();

    public abstract ForwardingEntry entry();

    /** One for each switch on the tree, the root first; none if the incoming interface is absent or its switch is. */
    public abstract List<Rule> rules();

    /** The rules that drop the stream where it arrives on another interface. */
    public abstract List<Rule> drops();

    /** The outgoing interfaces to which there is no path. */
    public abstract List<String> unreachable();

    static TreeView of(SourceGroup stream, Tree tree, List<Rule> rules, List<Rule> drops) {
        return new AutoValue_TreeView(stream, tree.entry(), List.copyOf(rules), List.copyOf(drops), tree.unreachable());
    }
}
