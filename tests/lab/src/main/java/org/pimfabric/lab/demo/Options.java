package org.pimfabric.lab.demo;

import java.util.Iterator;
import java.util.List;
import java.util.OptionalInt;

/** The demo's command line. */
record Options(boolean once, OptionalInt port) {
    static Options parse(String... arguments) {
        boolean once = false;
        OptionalInt port = OptionalInt.empty();
        for (Iterator<String> rest = List.of(arguments).iterator(); rest.hasNext(); ) {
            String argument = rest.next();
            switch (argument) {
                case "--once" -> once = true;
                case "--port" -> port = OptionalInt.of(port(rest.hasNext() ? rest.next() : ""));
                default ->
                    throw new IllegalArgumentException(
                            "demo has no option '" + argument + "'; see deploy/pimfabric demo --help");
            }
        }
        return new Options(once, port);
    }

    private static int port(String text) {
        int port = text.matches("[0-9]{1,5}") ? Integer.parseInt(text) : 0;
        if (port < 1 || port > 0xffff) {
            throw new IllegalArgumentException("--port needs a number from 1 to 65535, not '" + text + "'");
        }
        return port;
    }
}
