package org.pimfabric.tools.check;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.FileInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.PrintWriter;
import java.util.Objects;
import java.util.concurrent.Callable;
import org.jspecify.annotations.Nullable;
import org.pimfabric.config.Configuration;
import org.pimfabric.config.InvalidConfigurationException;
import org.pimfabric.config.NetcfgFile;
import org.pimfabric.config.Text;
import org.pimfabric.fabric.edge.Edge;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;
import picocli.CommandLine.Spec;

/** The command line of {@code check}. */
@Command(name = "check", description = "Checks a configuration file, and says how to mend what is wrong with it.")
public final class CheckCommand implements Callable<Integer> {
    private static final int LARGEST_FILE_MIB = 64;

    @Option(names = "--print", description = "Print a valid file as the plain UTF-8 JSON that ONOS accepts.")
    boolean print;

    @Parameters(paramLabel = "FILE", description = "ONOS network configuration, in JSON; - for standard input.")
    String file = "";

    @Spec
    @Nullable
    CommandSpec spec;

    @Override
    public Integer call() {
        CommandLine commandLine = Objects.requireNonNull(spec).commandLine();
        PrintWriter out = commandLine.getOut();
        PrintWriter err = commandLine.getErr();
        String name = Text.printable(file);
        try {
            JsonNode netcfg = NetcfgFile.read(readFile());
            Configuration configuration = Configuration.parse(netcfg);
            configuration.warnings().forEach(warning -> err.println(name + ": warning: " + warning));
            if (print) {
                out.println(Configuration.clean(netcfg).toPrettyString());
            } else {
                out.println(name + " is valid.");
                configuration.edges().forEach(edge -> out.println(describe(edge)));
            }
            return 0;
        } catch (InvalidConfigurationException e) {
            e.errors().forEach(error -> err.println(name + ": error: " + error));
        } catch (IOException e) {
            err.println("pimfabric check: cannot read " + Text.printable(String.valueOf(e.getMessage())));
        }
        return 1;
    }

    private byte[] readFile() throws IOException {
        try (InputStream in = file.equals("-") ? System.in : new FileInputStream(file)) {
            byte[] bytes = in.readNBytes(LARGEST_FILE_MIB << 20);
            if (in.read() >= 0) {
                throw new IOException(file + " (larger than " + LARGEST_FILE_MIB + " MiB)");
            }
            return bytes;
        }
    }

    private static String describe(Edge edge) {
        String vlan = edge.vlan() == Edge.UNTAGGED ? "" : " VLAN " + edge.vlan();
        return Text.printable("  " + edge.name() + ": " + edge.port() + vlan + " " + edge.addresses());
    }
}
