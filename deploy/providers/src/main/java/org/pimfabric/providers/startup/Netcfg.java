package org.pimfabric.providers.startup;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Throwables;
import com.google.common.collect.Sets;
import org.jspecify.annotations.Nullable;
import org.onosproject.net.config.Config;
import org.onosproject.net.config.InvalidConfigException;
import org.onosproject.net.config.NetworkConfigService;
import org.onosproject.net.config.SubjectFactory;
import org.onosproject.net.config.basics.SubjectFactories;

/** ONOS's network configuration, addressed by the keys that a file uses. */
final class Netcfg {
    private final NetworkConfigService service;

    Netcfg(NetworkConfigService service) {
        this.service = service;
    }

    /** Whether the owner of the key is running. Until then ONOS only queues what is written to it. */
    boolean knows(String subjectClass, String config) {
        return service.getSubjectFactory(subjectClass) != null && service.getConfigClass(subjectClass, config) != null;
    }

    /** Writes the entries that ONOS does not hold yet. */
    void apply(ConfigFile file) {
        file.entries().forEach((key, json) -> {
            try {
                Object subject = subject(key);
                if (!json.equals(stored(key, subject))) {
                    service.applyConfig(key.subjectClass(), subject, key.config(), json.deepCopy());
                }
            } catch (IllegalArgumentException | InvalidConfigException e) {
                throw new StartupException(
                        "ONOS refuses " + key + ": "
                                + Throwables.getRootCause(e).getMessage(),
                        e);
            }
        });
    }

    /** Removes what an earlier file had and this one lacks. What was posted by other means stays. */
    void removeDropped(ConfigFile earlier, ConfigFile file) {
        for (ConfigFile.Key key :
                Sets.difference(earlier.entries().keySet(), file.entries().keySet())) {
            service.removeConfig(key.subjectClass(), subject(key), key.config());
        }
    }

    private Object subject(ConfigFile.Key key) {
        // ONOS learns of the section "apps" only from the first app that has a configuration.
        SubjectFactory<?> subjects = key.subjectClass().equals("apps")
                ? SubjectFactories.APP_SUBJECT_FACTORY
                : service.getSubjectFactory(key.subjectClass());
        if (subjects == null) {
            throw new IllegalArgumentException("there is no section called " + key.subjectClass());
        }
        return subjects.createSubject(key.subject());
    }

    @SuppressWarnings("unchecked") // ONOS gives the class raw.
    private @Nullable JsonNode stored(ConfigFile.Key key, Object subject) {
        Class<Config<Object>> type = (Class<Config<Object>>) service.getConfigClass(key.subjectClass(), key.config());
        Config<Object> config = type == null ? null : service.getConfig(subject, type);
        return config == null ? null : config.node();
    }
}
