package org.pimfabric.fabric.tree;

import java.util.ArrayList;
import java.util.Collections;
import java.util.HashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Collectors;
import org.pimfabric.fabric.topology.Link;
import org.pimfabric.fabric.topology.Paths;

/** The part of a tree from the link into an unreachable switch onward. It can be kept or left, but not changed. */
final class HeldSubtree {
    /** The link into the unreachable switch comes first. */
    final List<Link> links = new ArrayList<>();

    private HeldSubtree(Link top, List<Link> tree) {
        links.add(top);
        for (int i = 0; i < links.size(); i++) {
            String device = links.get(i).to().device();
            tree.stream().filter(link -> link.from().device().equals(device)).forEach(links::add);
        }
    }

    /**
     * Returns the outermost ones of a tree that still lead to a wanted switch. An unreachable switch at which the tree
     * ends makes none: its rule is the same in every tree.
     *
     * @param tree nearest the root first
     */
    static List<HeldSubtree> in(List<Link> tree, Set<String> wanted, Paths paths) {
        List<HeldSubtree> found = new ArrayList<>();
        Set<Link> covered = new HashSet<>();
        for (Link link : tree) {
            if (paths.isUnreachable(link.to().device()) && !covered.contains(link)) {
                HeldSubtree subtree = new HeldSubtree(link, tree);
                covered.addAll(subtree.links);
                if (subtree.links.size() > 1 && paths.has(link) && !Collections.disjoint(subtree.switches(), wanted)) {
                    found.add(subtree);
                }
            }
        }
        return found;
    }

    Link top() {
        return links.get(0);
    }

    Set<String> switches() {
        return links.stream().map(link -> link.to().device()).collect(Collectors.toSet());
    }
}
