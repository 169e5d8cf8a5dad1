package org.pimfabric.config;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.util.HexFormat;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.pimfabric.packet.ip.AhKey;
import org.pimfabric.router.config.Authentication;

class AuthenticationTest {
    private static final String SECRET = "c0ffee".repeat(6) + "f00d";
    private static final String KEY = "{'spi': 256, 'algorithm': 'HMAC-SHA-1', 'key': '0x" + SECRET + "'}";

    private final Netcfg netcfg = new Netcfg();

    @Test
    void aNameCoversEveryPortThatCarriesIt() {
        netcfg.port(3, 1, "'interfaces': [{'name': 'studio', 'ips': ['198.51.100.1/24']}]")
                .pim("'authentication': [{'interfaces': ['studio'], 'keys': [" + KEY + "]}]");

        AhKey key = AhKey.of(256, AhKey.Algorithm.HMAC_SHA_1, HexFormat.of().parseHex(SECRET));
        assertThat(netcfg.parse().router().authentications())
                .containsExactly(Authentication.of(List.of("studio@2/1", "studio@3/1"), List.of(), List.of(key)));
    }

    @ParameterizedTest
    @ValueSource(
            strings = {
                "'authentication': [{'keys': [KEY]}]",
                "'authentication': [{'interfaces': ['croe'], 'keys': [KEY]}]",
                "'authentication': [{'interfaces': ['core'], 'keys': [KEY, KEY]}]",
                "'authentication': [{'interfaces': ['core'], 'keys': KEY}]",
                "'authentication': [{'interfaces': ['core'], 'keys': ['SECRET']}]",
                "'authentication': [{'interfaces': ['core'], 'key': 'c0ffee words'}]",
                "'authentication': [{'peers': ['::/0'], 'keys': [{'spi': 256, 'algorithm': 'hmac-sha-256', 'key': 'SECRET'}]}]",
                "'authentication': [{'peers': ['::/0'], 'keys': [{'spi': 256, 'algorithm': 'hmac-sha-1', 'kye': 'c0ffee'}]}]",
                "'authentication': {'keys': [{'key': 'c0ffee words'}]}",
                "'authenticaton': [{'keys': [{'key': 'c0ffee words'}]}]",
                "'password': 'SECRET'"
            })
    void noMistakeShowsTheSecret(String change) {
        netcfg.pim(change.replace("KEY", KEY).replace("SECRET", SECRET));

        assertThat(netcfg.errors()).isNotEmpty().noneMatch(error -> error.contains("c0ffee"));
    }

    @ParameterizedTest
    @ValueSource(strings = {"{\"key\": \"SECRET\" \"spi\": 1}", "{\"key\": SECRET}", "{\"key\":\n\"SECRET\",}"})
    void norDoesAMistakeInTheJson(String text) {
        assertThatThrownBy(() -> NetcfgFile.read(text.replace("SECRET", SECRET).getBytes(UTF_8)))
                .hasMessageContaining("is not JSON")
                .hasMessageNotContaining("c0ffee");
    }
}
