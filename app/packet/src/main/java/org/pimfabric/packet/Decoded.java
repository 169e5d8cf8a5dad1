package org.pimfabric.packet;

import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** What every decoder returns: a value, or the reason why there is none. */
public final class Decoded<T> {
    private final @Nullable T value;
    private final @Nullable Reason reason;
    private final String detail;

    private Decoded(@Nullable T value, @Nullable Reason reason, String detail) {
        this.value = value;
        this.reason = reason;
        this.detail = detail;
    }

    public static <T> Decoded<T> of(T value) {
        return new Decoded<>(value, null, "");
    }

    public static <T> Decoded<T> failure(Reason reason, String detail) {
        return new Decoded<>(null, reason, detail);
    }

    public boolean isOk() {
        return value != null;
    }

    /** The value. Ask {@link #isOk} first: a failure throws {@link IllegalStateException}. */
    public T value() {
        if (value == null) {
            throw new IllegalStateException("decoding failed: " + this);
        }
        return value;
    }

    /** Why decoding failed. Ask {@link #isOk} first: a success throws {@link IllegalStateException}. */
    public Reason reason() {
        if (reason == null) {
            throw new IllegalStateException("decoding did not fail: " + this);
        }
        return reason;
    }

    /** What was wrong, in words for an operator; empty after a success. */
    public String detail() {
        return detail;
    }

    public Optional<T> toOptional() {
        return Optional.ofNullable(value);
    }

    /** Decodes the next layer, or passes this failure on. */
    public <U> Decoded<U> then(Function<T, Decoded<U>> decoder) {
        return value == null ? failure(reason(), detail) : decoder.apply(value);
    }

    @Override
    public String toString() {
        return value == null ? reason().counterName() + ": " + detail : value.toString();
    }
}
