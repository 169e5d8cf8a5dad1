package org.pimfabric.southbound.packets;

import java.util.ArrayDeque;
import java.util.Collections;
import java.util.Comparator;
import java.util.Deque;
import java.util.Iterator;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** A bounded queue that its senders share evenly: they are served in turn, and the greediest loses when it is full. */
public final class FairQueue<T> {
    private final int capacity;
    private final Map<String, Deque<T>> bySender = new LinkedHashMap<>();
    private int size;

    public FairQueue(int capacity) {
        this.capacity = capacity;
    }

    /** Returns false if an item had to be dropped, this one or another. */
    synchronized boolean offer(String sender, T item) {
        Deque<T> own = bySender.computeIfAbsent(sender, absent -> new ArrayDeque<>());
        own.add(item);
        if (size < capacity) {
            size++;
            return true;
        }
        Map.Entry<String, Deque<T>> longest = Collections.max(
                bySender.entrySet(),
                Comparator.comparingInt(entry -> entry.getValue().size()));
        longest.getValue().removeLast();
        if (longest.getValue().isEmpty()) {
            bySender.remove(longest.getKey());
        }
        return false;
    }

    synchronized @Nullable T poll() {
        if (size == 0) {
            return null;
        }
        Iterator<Map.Entry<String, Deque<T>>> senders = bySender.entrySet().iterator();
        Map.Entry<String, Deque<T>> first = senders.next();
        String sender = first.getKey();
        Deque<T> items = first.getValue();
        senders.remove();
        T item = items.remove();
        if (!items.isEmpty()) {
            bySender.put(sender, items);
        }
        size--;
        return item;
    }

    synchronized boolean isEmpty() {
        return size == 0;
    }
}
