package org.pimfabric.router.core;

import java.lang.ref.WeakReference;
import java.util.Map;
import java.util.WeakHashMap;

/** Makes equal values share one object, for as long as anything else holds it. */
public final class Interner<T> {
    private final Map<T, WeakReference<T>> known = new WeakHashMap<>();

    public T intern(T value) {
        T first = known.computeIfAbsent(value, WeakReference::new).get();
        return first == null ? value : first;
    }
}
