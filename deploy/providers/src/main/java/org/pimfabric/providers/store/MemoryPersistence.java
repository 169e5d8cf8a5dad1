package org.pimfabric.providers.store;

import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.onosproject.persistence.PersistenceService;
import org.onosproject.persistence.PersistentMapBuilder;
import org.onosproject.persistence.PersistentSetBuilder;
import org.onosproject.store.service.Serializer;
import org.osgi.service.component.annotations.Component;

/** ONOS's storage does not start without this service, though only an option of its intent store uses it. */
@Component(immediate = true, service = PersistenceService.class)
public final class MemoryPersistence implements PersistenceService {
    @Override
    public <K, V> PersistentMapBuilder<K, V> persistentMapBuilder() {
        return new PersistentMapBuilder<>() {
            @Override
            public PersistentMapBuilder<K, V> withName(String name) {
                return this;
            }

            @Override
            public PersistentMapBuilder<K, V> withSerializer(Serializer serializer) {
                return this;
            }

            @Override
            public Map<K, V> build() {
                return new ConcurrentHashMap<>();
            }
        };
    }

    @Override
    public <E> PersistentSetBuilder<E> persistentSetBuilder() {
        return new PersistentSetBuilder<>() {
            @Override
            public PersistentSetBuilder<E> withName(String name) {
                return this;
            }

            @Override
            public PersistentSetBuilder<E> withSerializer(Serializer serializer) {
                return this;
            }

            @Override
            public Set<E> build() {
                return ConcurrentHashMap.newKeySet();
            }
        };
    }
}
