package org.pimfabric.config;

import java.util.List;
import java.util.stream.Collectors;

/** A configuration that cannot be used, with everything that was found wrong. */
public final class InvalidConfigurationException extends Exception {
    private static final long serialVersionUID = 1;

    private final transient List<Problem> errors;

    InvalidConfigurationException(List<Problem> errors) {
        super(errors.stream().map(Problem::toString).collect(Collectors.joining("\n")));
        this.errors = List.copyOf(errors);
    }

    public List<Problem> errors() {
        return errors;
    }
}
