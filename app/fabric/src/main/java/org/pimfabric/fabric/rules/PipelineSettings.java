package org.pimfabric.fabric.rules;

import com.google.auto.value.AutoValue;

/** The room that the operator gives the app in the switches. The planner lays its rules as if it had the default. */
@AutoValue
public abstract class PipelineSettings {
    private static final int HIGHEST_VLAN = 4094;
    public static final PipelineSettings DEFAULT = of(Layout.MAIN_TABLE, Layout.MISS_PRIORITY, HIGHEST_VLAN);

    /** The first of three tables in a row. */
    public abstract int firstTable();

    /** Where the band of priorities starts in the first table. The other two tables are the app's alone. */
    public abstract int lowestPriority();

    /** The VLAN that an OF-DPA switch gives untagged packets while they are inside it. */
    public abstract int untaggedVlan();

    public static PipelineSettings of(int firstTable, int lowestPriority, int untaggedVlan) {
        return new AutoValue_PipelineSettings(firstTable, lowestPriority, untaggedVlan);
    }

    /** The VLAN into which OF-DPA routes the copies for an untagged port: as far below the untagged one as its number. */
    public static int vlanRoutedTo(int untaggedVlan, long port) {
        return Math.floorMod(untaggedVlan - 1 - port, HIGHEST_VLAN) + 1;
    }

    public final int priorityOf(Flow.Key key) {
        boolean inBand = key.table() == Layout.MAIN_TABLE && key.priority() >= Layout.MISS_PRIORITY;
        return key.priority() + (inBand ? lowestPriority() - Layout.MISS_PRIORITY : 0);
    }
}
