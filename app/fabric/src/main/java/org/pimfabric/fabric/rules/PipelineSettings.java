package org.pimfabric.fabric.rules;

import com.google.auto.value.AutoValue;

/** The room that the operator gives the app in the switches. The planner lays its rules as if it had the default. */
@AutoValue
public abstract class PipelineSettings {
    public static final PipelineSettings DEFAULT = of(Layout.MAIN_TABLE, Layout.MISS_PRIORITY, 4094);

    /** The first of three tables in a row. */
    public abstract int firstTable();

    /** Where the band of priorities starts in the first table. The other two tables are the app's alone. */
    public abstract int lowestPriority();

    /** The VLAN that an OF-DPA switch gives untagged packets while they are inside it. */
    public abstract int untaggedVlan();

    public static PipelineSettings of(int firstTable, int lowestPriority, int untaggedVlan) {
        return new AutoValue_PipelineSettings(firstTable, lowestPriority, untaggedVlan);
    }

    public final int priorityOf(Flow.Key key) {
        return key.priority() + (key.table() == Layout.MAIN_TABLE ? lowestPriority() - Layout.MISS_PRIORITY : 0);
    }
}
