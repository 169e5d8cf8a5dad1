package org.pimfabric.router;

import java.lang.reflect.Field;
import java.lang.reflect.Modifier;
import java.util.ArrayDeque;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.Deque;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.WeakHashMap;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import org.pimfabric.router.core.Journal;
import org.pimfabric.router.forwarding.RouterOutput;

/** Measures the heap without asking the garbage collector: it counts the objects that a router can reach. */
final class Heap {
    private static final int BYTES_PER_OBJECT = 32;
    private static final Map<Class<?>, List<Field>> FIELDS = new HashMap<>();

    private Heap() {}

    /** Leaves out the journal, which is a ring of fixed size, and the router's output, which is the test's. */
    static long objectsOf(Router router) {
        Set<Object> seen = Collections.newSetFromMap(new IdentityHashMap<>());
        Deque<Object> unvisited = new ArrayDeque<>(List.of(router));
        long count = 0;
        while (!unvisited.isEmpty()) {
            Object next = unvisited.pop();
            if (seen.add(next) && !(next instanceof Journal || next instanceof RouterOutput)) {
                count += next instanceof byte[] bytes ? 1 + bytes.length / BYTES_PER_OBJECT : 1;
                heldBy(next).filter(Objects::nonNull).forEach(unvisited::push);
            }
        }
        return count;
    }

    /** The JDK's own fields are closed to reflection, so its containers are asked what they hold. */
    private static Stream<?> heldBy(Object holder) {
        if (holder instanceof WeakHashMap) {
            return Stream.empty();
        }
        if (holder instanceof Map<?, ?> map) {
            return Stream.concat(map.keySet().stream(), map.values().stream());
        }
        if (holder instanceof Collection<?> collection) {
            return collection.stream();
        }
        if (holder instanceof Object[] array) {
            return Arrays.stream(array);
        }
        return FIELDS.computeIfAbsent(holder.getClass(), Heap::referenceFields).stream()
                .map(field -> read(field, holder));
    }

    private static List<Field> referenceFields(Class<?> type) {
        return Stream.<Class<?>>iterate(type, each -> each.getName().startsWith("org.pimfabric."), Class::getSuperclass)
                .flatMap(each -> Arrays.stream(each.getDeclaredFields()))
                .filter(field -> !field.getType().isPrimitive() && !Modifier.isStatic(field.getModifiers()))
                .filter(Field::trySetAccessible)
                .toList();
    }

    private static @Nullable Object read(Field field, Object holder) {
        try {
            return field.get(holder);
        } catch (IllegalAccessException e) {
            throw new LinkageError(field + " cannot be read", e);
        }
    }
}
