package org.pimfabric.simulator;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayOutputStream;
import java.io.PrintStream;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.pimfabric.simulator.network.Violation;

class SimulateTest {
    private record Result(int status, String output) {}

    @Test
    void aThousandNetworksPass() {
        Result result = simulate("--networks 1000");

        System.out.print(result.output());
        assertThat(result.output())
                .startsWith("1000 of 1000 networks passed")
                .contains("border", "dense", "mixed", "sparse");
        assertThat(result.status()).isZero();
    }

    @Test
    void aSeedGivesTheSameRunEveryTime() {
        String trace = simulate("--seed 7 --trace").output();

        assertThat(trace.lines()).hasSizeGreaterThan(1_000);
        assertThat(trace.equals(simulate("--seed 7 --trace").output())).isTrue();
        assertThat(trace.equals(simulate("--seed 8 --trace").output())).isFalse();
    }

    @Test
    void tracingLeavesTheRunAsItIs() {
        assertThat(new Trial(7).tracedTo(line -> {}).run()).isEqualTo(new Trial(7).run());
    }

    @Test
    void aFailureSaysHowToReplayIt() {
        Trial sabotaged = new Trial(7).tracedTo(line -> {
            if (line.endsWith("enters quiet times")) {
                throw new Violation("a promise is broken");
            }
        });

        assertThat(sabotaged.run().failure())
                .startsWith("seed 7 fails")
                .contains("in quiet times: a promise is broken", "deploy/pimfabric simulate --seed 7 --trace");
    }

    @ParameterizedTest
    @CsvSource(
            delimiter = '|',
            quoteCharacter = '"',
            value = {
                "--networks 0 | --networks takes a whole number of at least 1, not '0'",
                "--seed many | --seed takes a whole number of at least 0, not 'many'",
                "--seed | --seed takes a whole number",
                "--trace | --trace follows one network",
                "--fast | '--fast' is not an option"
            })
    void namesWhatIsWrongWithACommandLine(String arguments, String complaint) {
        Result result = simulate(arguments);

        assertThat(result.output()).contains(complaint);
        assertThat(result.status()).isEqualTo(2);
    }

    private static Result simulate(String arguments) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        PrintStream out = new PrintStream(bytes, true, UTF_8);
        int status = Simulate.run(List.of(arguments.split(" ")), out, out);
        return new Result(status, bytes.toString(UTF_8));
    }
}
