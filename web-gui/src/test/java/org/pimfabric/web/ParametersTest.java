package org.pimfabric.web;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatExceptionOfType;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.Map;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.api.BadParameterException;

class ParametersTest {
    @Test
    void decodesAQuery() {
        assertThat(Parameters.ofQuery("group=ff3e%3A%3A1&&interface=caf%C3%A9+2&source="))
                .isEqualTo(Map.of("group", "ff3e::1", "interface", "café 2", "source", ""));
    }

    @Test
    void refusesAParameterGivenTwice() {
        assertRefused(() -> Parameters.ofQuery("group=232.1.1.1&group=232.1.1.2"), "group");
    }

    @Test
    void refusesAnEmptyFilterWhereItWouldWidenAChange() {
        assertRefused(() -> Parameters.requireValues(Parameters.ofQuery("group=")), "group");
    }

    @Test
    void readsABodyWithAByteOrderMarkAndANull() throws IOException {
        assertThat(body("\uFEFF{\"group\": \"239.1.1.1\", \"source\": null}")).isEqualTo(Map.of("group", "239.1.1.1"));
    }

    @Test
    void namesAFieldThatIsNoString() {
        assertRefused(() -> body("{\"group\": [\"239.1.1.1\"]}"), "group");
    }

    @ParameterizedTest
    @ValueSource(strings = {"", "[]", "group=239.1.1.1", "{\"a\": \"1\", \"a\": \"2\"}", "{} {}", "{\"a\":"})
    void refusesABodyThatIsNotOneObject(String text) {
        assertRefused(() -> body(text), "body");
    }

    @Test
    void refusesAHugeBody() {
        assertRefused(() -> body("{\"group\": \"" + "9".repeat(5000) + "\"}"), "body");
    }

    private static Map<String, String> body(String text) throws IOException {
        return Parameters.ofBody(new ByteArrayInputStream(text.getBytes(UTF_8)));
    }

    private static void assertRefused(ThrowingCallable call, String parameter) {
        assertThatExceptionOfType(BadParameterException.class)
                .isThrownBy(call)
                .withMessageStartingWith(parameter + ":");
    }
}
