package org.pimfabric.southbound.trial;

import com.google.auto.value.AutoValue;

/** Which switch is to be tried, and where in it the app's rules would stand. */
@AutoValue
public abstract class TrialRequest {
    public abstract String device();

    /** It comes back in the {@link TrialResult}. */
    public abstract String subject();

    public abstract int firstTable();

    public abstract int priority();

    public static TrialRequest of(String device, String subject, int firstTable, int priority) {
        return new AutoValue_TrialRequest(device, subject, firstTable, priority);
    }
}
