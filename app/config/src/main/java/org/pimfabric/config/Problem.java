package org.pimfabric.config;

import com.google.auto.value.AutoValue;
import org.jspecify.annotations.Nullable;

/** One thing that is wrong with a configuration: where, what, and how to mend it. */
@AutoValue
public abstract class Problem {
    Problem() {}

    /** Such as apps/org.pimfabric/pim/routes[0]/nextHop. */
    public abstract String path();

    /** As JSON, shortened; null where the value is missing or beside the point. */
    public abstract @Nullable String value();

    public abstract String message();

    public abstract String mend();

    static Problem of(String path, @Nullable String value, String message, String mend) {
        return new AutoValue_Problem(path, value, message, mend);
    }

    /** One line, safe for a terminal or a log. */
    @Override
    public final String toString() {
        String value = value() == null ? "" : " = " + value();
        return Text.printable(path() + value + ": " + message() + ". " + mend() + ".");
    }
}
