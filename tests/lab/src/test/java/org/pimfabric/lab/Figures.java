package org.pimfabric.lab;

/** Prints what a scenario has measured, for the docs. */
final class Figures {
    private Figures() {}

    static void note(String what, long value) {
        System.out.println("measured: " + what + ": " + value);
    }
}
