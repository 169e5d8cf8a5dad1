package org.pimfabric.diagnosis;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.junit.jupiter.api.Test;
import org.pimfabric.diagnosis.explain.Explanation.Verdict;

class VerdictPageTest {
    @Test
    void theManualExplainsEveryVerdict() throws IOException {
        String page = Files.readString(Path.of("../../docs/diagnosis.md"));

        assertThat(Verdict.values()).allSatisfy(each -> assertThat(page).contains("| `" + Json.word(each) + "` |"));
    }
}
