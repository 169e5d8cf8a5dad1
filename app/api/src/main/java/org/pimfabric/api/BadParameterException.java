package org.pimfabric.api;

/** A parameter is missing, unknown or wrong. The message names it and says what to write. */
public final class BadParameterException extends IllegalArgumentException {
    private static final long serialVersionUID = 1;

    private final String parameter;

    public BadParameterException(String parameter, String problem) {
        super(parameter + ": " + problem);
        this.parameter = parameter;
    }

    public String parameter() {
        return parameter;
    }
}
