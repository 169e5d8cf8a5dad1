package org.pimfabric.router.view;

/** How a group is routed. */
public enum GroupMode {
    SSM,
    SPARSE,
    DENSE
}
