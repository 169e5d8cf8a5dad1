package org.pimfabric.lab;

import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;

/** Debian's pimd, which unlike FRR can be a bootstrap router. A scenario has one at most. */
public final class Pimd extends LegacyRouter<Pimd> {
    private final List<String> lines = new ArrayList<>();
    private final Path program;

    Pimd(String name, RouterMachine machine) {
        super(name, machine);
        Path unpacked = Site.project().resolve("tests/lab/target/pimd/usr/sbin/pimd");
        if (!Files.exists(unpacked)) {
            throw new IllegalStateException("Debian's pimd is missing: tests/lab/bin/java could not download it.");
        }
        program = machine.bring(unpacked);
    }

    @Override
    Pimd self() {
        return this;
    }

    /** Adds lines to pimd.conf. */
    public Pimd configure(String... configuration) {
        lines.addAll(List.of(configuration));
        return this;
    }

    @Override
    String daemons() {
        return """
                cat >/run/pimd.conf <<'END'
                %s
                END
                %s >/run/pimd.log 2>&1 &
                """.formatted(
                String.join("\n", lines), inside(program + " --foreground --config=/run/pimd.conf --debug=bsr,rp"));
    }

    @Override
    String state() {
        return runOnMachine("tail -n 40 /run/pimd.log");
    }
}
