package org.pimfabric.router.config;

import com.google.auto.value.AutoValue;

/** How much state the network may make the router hold, in each address family. */
@AutoValue
public abstract class Limits {
    public abstract int routes();

    /** A route counts against each interface that has made it or asked for it. */
    public abstract int routesPerInterface();

    /** Streams that arrive and go nowhere. Each takes a drop rule in a switch. */
    public abstract int unwantedStreamsPerInterface();

    /** A membership is a group on an interface, counted once for each source that it names, and at least once. */
    public abstract int memberships();

    public abstract int membershipsPerInterface();

    public abstract int neighbors();

    public abstract int neighborsPerInterface();

    /** Registers that carry data: those that an interface receives, and those that its sources cause. */
    public abstract int registersPerSecond();

    /** Learned RPs, each counted once for every range. The entries of stored Bootstrap messages may be as many again. */
    public abstract int rpMappings();

    public abstract int rpMappingsPerInterface();

    public abstract Builder toBuilder();

    public static Builder builder() {
        return new AutoValue_Limits.Builder()
                .routes(200_000)
                .routesPerInterface(100_000)
                .unwantedStreamsPerInterface(5_000)
                .memberships(200_000)
                .membershipsPerInterface(20_000)
                .neighbors(4_000)
                .neighborsPerInterface(200)
                .registersPerSecond(10_000)
                .rpMappings(40_000)
                .rpMappingsPerInterface(10_000);
    }

    @AutoValue.Builder
    public abstract static class Builder {
        public abstract Builder routes(int value);

        public abstract Builder routesPerInterface(int value);

        public abstract Builder unwantedStreamsPerInterface(int value);

        public abstract Builder memberships(int value);

        public abstract Builder membershipsPerInterface(int value);

        public abstract Builder neighbors(int value);

        public abstract Builder neighborsPerInterface(int value);

        public abstract Builder registersPerSecond(int value);

        public abstract Builder rpMappings(int value);

        public abstract Builder rpMappingsPerInterface(int value);

        public abstract Limits build();
    }
}
