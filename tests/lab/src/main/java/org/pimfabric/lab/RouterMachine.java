package org.pimfabric.lab;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardCopyOption.COPY_ATTRIBUTES;
import static java.nio.file.StandardCopyOption.REPLACE_EXISTING;

import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import org.pimfabric.lab.os.Command;
import org.pimfabric.lab.os.Io;
import org.pimfabric.lab.os.Wait;

/**
 * A kernel that routes multicast, where each legacy router is a network namespace: this machine's if it can, else a
 * User-Mode Linux guest's. Either way its network card ethN ends in the lab's device nicN.
 */
final class RouterMachine {
    /** Where the lab and the routers both see the folder of scripts. */
    private static final Path SHARE = Path.of("/run/share");

    private static final int CARDS = 12;
    private static final String STATUS = "status ";

    private final Path folder;
    private final Process shell;
    private final BlockingQueue<String> statuses = new LinkedBlockingQueue<>();
    private final BitSet cardsInUse = new BitSet();
    private boolean booted;

    /** Starts to boot. */
    RouterMachine(Path folder) {
        this.folder = Io.emptyFolder(folder);
        install("serve.sh");
        // The guest's command line cannot quote, and the routers' own mounts may hide the folder.
        Io.run(() -> Files.createDirectories(SHARE));
        Command.run(List.of("mount", "--bind", folder.toString(), SHARE.toString()));
        String standIn = System.getProperty("lab.mrouteStandIn", "");
        List<String> command =
                !standIn.isEmpty() || Files.exists(Path.of("/proc/net/ip_mr_vif")) ? onThisKernel(standIn) : inGuest();
        ProcessBuilder builder = new ProcessBuilder(command)
                .redirectError(folder.resolve("console.txt").toFile());
        // The guest's memory is a file here, which must allow execution.
        builder.environment().put("TMPDIR", "/run");
        shell = Io.get(builder::start);
        Io.spawn("router machine", () -> {
            shell.inputReader(UTF_8)
                    .lines()
                    .filter(line -> line.startsWith(STATUS))
                    .forEach(statuses::add);
            statuses.add("it has stopped");
        });
    }

    /** The benchmarks name a library that lets FRR's control plane run at full speed on a kernel that cannot route. */
    private List<String> onThisKernel(String standIn) {
        for (int card = 0; card < CARDS; card++) {
            Command.line("ip link add nic" + card + " up type veth peer name eth" + card);
            Command.line("ethtool -K eth" + card + " tx off");
        }
        return List.of(
                "env", "LD_PRELOAD=" + standIn, "unshare", "--mount", "bash", SHARE + "/serve.sh", SHARE.toString());
    }

    private List<String> inGuest() {
        install("guest-init.sh");
        // A guest that stops signals its whole process group.
        List<String> command = new ArrayList<>(List.of("setsid", "linux.uml", "mem=512M", "quiet", "uml_dir=/run"));
        command.addAll(List.of("root=/dev/root", "rootfstype=hostfs", "rootflags=/", "ro"));
        command.addAll(List.of("init=" + SHARE.resolve("guest-init.sh"), "share=" + SHARE));
        command.addAll(List.of("con=null", "ssl=null", "con0=null,fd:2", "con1=fd:0,fd:1"));
        for (int card = 0; card < CARDS; card++) {
            Command.line("ip tuntap add nic" + card + " mode tap");
            Command.line("ip link set nic" + card + " up");
            // With the newer "vec" driver, UDP from the guest has bad checksums.
            command.add("eth" + card + "=tuntap,nic" + card + "," + Devices.newMac());
        }
        return command;
    }

    private void install(String script) {
        Io.run(() -> {
            try (InputStream text = Objects.requireNonNull(RouterMachine.class.getResourceAsStream(script))) {
                Files.copy(text, folder.resolve(script));
            }
            Files.setPosixFilePermissions(folder.resolve(script), PosixFilePermissions.fromString("rwxr-xr-x"));
        });
    }

    /** Copies a file to the machine, and returns its path there. */
    Path bring(Path file) {
        Io.run(() -> Files.copy(file, folder.resolve(file.getFileName()), COPY_ATTRIBUTES, REPLACE_EXISTING));
        return SHARE.resolve(file.getFileName());
    }

    /** Plugs a free card into the LAN and returns its number. It is unplugged when the LAN is deleted. */
    int takeCard(Lan lan) {
        int card = cardsInUse.nextClearBit(0);
        if (card == CARDS) {
            throw new IllegalStateException("The routers of a scenario have " + CARDS + " interfaces in all.");
        }
        cardsInUse.set(card);
        Command.line("ip link set nic" + card + " master " + lan.bridge());
        return card;
    }

    void returnCard(int card) {
        cardsInUse.clear(card);
    }

    /** Runs a bash script, which stops at its first failure, and returns what it printed. */
    synchronized String run(String script) {
        if (!booted) {
            awaitSuccess("booting", folder.resolve("console.txt"));
            booted = true;
        }
        String name = Devices.newName("script");
        Io.write(folder.resolve(name + ".sh"), script);
        Io.run(() -> {
            shell.getOutputStream().write((name + "\n").getBytes(UTF_8));
            shell.getOutputStream().flush();
        });
        Path output = folder.resolve(name + ".out");
        awaitSuccess(script, output);
        return Io.read(output);
    }

    private void awaitSuccess(String task, Path output) {
        String status = Io.get(() -> statuses.poll(3 * Wait.LIMIT.toSeconds(), TimeUnit.SECONDS));
        if (status == null || !status.strip().equals(STATUS + 0)) {
            throw new IllegalStateException("The routers' machine failed (%s) at: %s%n%s"
                    .formatted(Objects.requireNonNullElse(status, "no answer"), task, Io.read(output)));
        }
    }
}
