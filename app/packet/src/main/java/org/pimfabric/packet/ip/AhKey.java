package org.pimfabric.packet.ip;

import com.google.auto.value.AutoValue;
import java.security.GeneralSecurityException;
import java.util.Arrays;
import javax.crypto.Mac;
import javax.crypto.spec.SecretKeySpec;
import org.pimfabric.packet.bytes.Bytes;

/** A manually keyed security association for {@link AuthenticationHeader}. Nothing gives its secret back out. */
@AutoValue
public abstract class AhKey {
    /** RFC 4302 2.4 reserves the SPIs below this. */
    public static final long MIN_SPI = 256;

    public static final long MAX_SPI = 0xffff_ffffL;

    /** An integrity algorithm, with the key length and the truncation that its RFC fixes. */
    public enum Algorithm {
        /** HMAC-SHA-1-96, RFC 2404. */
        HMAC_SHA_1("HmacSHA1", 20, 12),
        /** HMAC-SHA-256-128, RFC 4868. */
        HMAC_SHA_256("HmacSHA256", 32, 16);

        private final String jdkName;
        private final int keyLength;
        private final int icvLength;

        Algorithm(String jdkName, int keyLength, int icvLength) {
            this.jdkName = jdkName;
            this.keyLength = keyLength;
            this.icvLength = icvLength;
        }

        /** In bytes. */
        public int keyLength() {
            return keyLength;
        }

        int icvLength() {
            return icvLength;
        }
    }

    AhKey() {}

    /** Throws {@link IllegalArgumentException}, without the secret in its message, for a wrong SPI or key length. */
    public static AhKey of(long spi, Algorithm algorithm, byte[] secret) {
        if (spi < MIN_SPI || spi > MAX_SPI) {
            throw new IllegalArgumentException("an SPI is " + MIN_SPI + " to " + MAX_SPI + ", not " + spi);
        }
        if (secret.length != algorithm.keyLength()) {
            throw new IllegalArgumentException(
                    "a key for " + algorithm + " has " + algorithm.keyLength() + " bytes, not " + secret.length);
        }
        return new AutoValue_AhKey(spi, algorithm, Bytes.copyOf(secret));
    }

    public abstract long spi();

    public abstract Algorithm algorithm();

    abstract Bytes secret();

    /** The integrity check value of these bytes. */
    final byte[] icv(byte[] covered) {
        try {
            Mac hmac = Mac.getInstance(algorithm().jdkName);
            hmac.init(new SecretKeySpec(secret().toArray(), algorithm().jdkName));
            return Arrays.copyOf(hmac.doFinal(covered), algorithm().icvLength());
        } catch (GeneralSecurityException e) {
            throw new IllegalStateException("every Java runtime must have " + algorithm(), e);
        }
    }

    @Override
    public final String toString() {
        return "SPI " + spi() + " " + algorithm();
    }
}
