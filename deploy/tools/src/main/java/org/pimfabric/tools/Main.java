package org.pimfabric.tools;

import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintWriter;
import java.nio.charset.StandardCharsets;
import org.pimfabric.tools.check.CheckCommand;
import org.pimfabric.tools.decode.DecodeCommand;
import org.pimfabric.tools.qualify.QualifyCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;

/** Runs one subcommand. The exit status is 0 for success, 1 for bad input and 2 for a wrong command line. */
@Command(
        name = "pimfabric",
        subcommands = {CheckCommand.class, DecodeCommand.class, QualifyCommand.class})
public final class Main {
    @CommandLine.Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = CommandLine.ScopeType.INHERIT,
            description = "Show this help.")
    boolean help;

    private Main() {}

    /** The parser with every subcommand. A file name may start with '@', so such arguments are not expanded. */
    public static CommandLine commandLine() {
        return new CommandLine(new Main()).setExpandAtFiles(false);
    }

    public static void main(String[] arguments) {
        // Not System.out, which hides that the reader of a pipe has gone.
        PrintWriter out = new PrintWriter(new FileOutputStream(FileDescriptor.out), true, StandardCharsets.UTF_8);
        int status = commandLine().setOut(out).execute(arguments);
        out.flush();
        System.exit(status);
    }
}
