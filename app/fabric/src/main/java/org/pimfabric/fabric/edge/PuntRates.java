package org.pimfabric.fabric.edge;

import com.google.auto.value.AutoValue;
import org.pimfabric.fabric.rules.Budget;
import org.pimfabric.fabric.rules.Meter;
import org.pimfabric.fabric.topology.Port;

/** How many packets a second each edge port may send to the controller. */
@AutoValue
public abstract class PuntRates {
    public static final PuntRates DEFAULT = of(20_000, 10_000, 5_000);

    /** Protocol messages. Unicast PIM has a meter of its own at this rate. */
    public abstract int control();

    /** Data of streams that have no rule yet. */
    public abstract int misses();

    /** Copies of forwarded data, for Registers and the like. */
    public abstract int copies();

    public static PuntRates of(int control, int misses, int copies) {
        return new AutoValue_PuntRates(control, misses, copies);
    }

    public final Meter meter(Budget budget, Port port) {
        switch (budget) {
            case MISS:
                return Meter.of(budget, misses()).ofPort(port.number());
            case COPY:
                return Meter.of(budget, copies()).ofPort(port.number());
            default:
                return Meter.of(budget, control()).ofPort(port.number());
        }
    }
}
