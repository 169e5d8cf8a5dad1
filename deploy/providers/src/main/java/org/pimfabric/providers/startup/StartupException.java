package org.pimfabric.providers.startup;

import org.jspecify.annotations.Nullable;

/** Why the start cannot go on, in words for the user. */
final class StartupException extends RuntimeException {
    private static final long serialVersionUID = 1;

    StartupException(String message, @Nullable Throwable cause) {
        super(message, cause);
    }
}
