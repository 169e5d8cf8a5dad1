package org.pimfabric.fabric.topology;

/** A well-mixed 64-bit hash that is the same in every process, so that a successor lays the same rules. */
public final class Fingerprint {
    private Fingerprint() {}

    public static long add(long hash, long part) {
        long mixed = (hash + part + 1) * 0x9e3779b97f4a7c15L;
        mixed = (mixed ^ mixed >>> 32) * 0xd6e8feb86659fd93L;
        return mixed ^ mixed >>> 32;
    }

    public static long add(long hash, String text) {
        long sum = add(hash, text.length());
        for (int i = 0; i < text.length(); i++) {
            sum = add(sum, text.charAt(i));
        }
        return sum;
    }
}
