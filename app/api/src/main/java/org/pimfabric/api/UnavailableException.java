package org.pimfabric.api;

/** The router cannot answer now, because it is starting, stopping or too busy. Asking again may work. */
public final class UnavailableException extends IllegalStateException {
    private static final long serialVersionUID = 1;

    public UnavailableException(String message, Throwable cause) {
        super(message, cause);
    }
}
