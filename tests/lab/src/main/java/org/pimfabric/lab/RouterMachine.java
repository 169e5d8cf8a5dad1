package org.pimfabric.lab;

import static java.nio.charset.StandardCharsets.UTF_8;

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
        List<String> command = Files.exists(Path.of("/proc/net/ip_mr_vif")) ? onThisKernel() : inGuest();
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

    private List<String> onThisKernel() {
        for (int card = 0; card < CARDS; card++) {
            Command.line("ip link add nic" + card + " up type veth peer name eth" + card);
            Command.line("ethtool -K eth" + card + " tx off");
        }
        return List.of("bash", folder.resolve("serve.sh").toString(), folder.toString());
    }

    private List<String> inGuest() {
        // The kernel command line cannot quote, so the guest is given paths without spaces.
        Path share = Path.of("/run/guest");
        Io.run(() -> Files.createDirectories(share));
        Command.run(List.of("mount", "--bind", folder.toString(), share.toString()));
        install("guest-init.sh");
        // A guest that stops signals its whole process group.
        List<String> command = new ArrayList<>(List.of("setsid", "linux.uml", "mem=512M", "quiet", "uml_dir=/run"));
        command.addAll(List.of("root=/dev/root", "rootfstype=hostfs", "rootflags=/", "ro"));
        command.addAll(List.of("init=" + share.resolve("guest-init.sh"), "share=" + share));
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
