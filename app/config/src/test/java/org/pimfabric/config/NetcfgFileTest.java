package org.pimfabric.config;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.fasterxml.jackson.databind.JsonNode;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class NetcfgFileTest {
    private final JsonNode clean = new Netcfg()
            .port(10, 1, "'interfaces': [{'name': 'r\u00e9gie', 'mac': '02:00:00:00:00:0a', 'vlan': 7}]")
            .json;

    @ParameterizedTest
    @ValueSource(strings = {"UTF-8", "UTF-16LE", "UTF-16BE", "UTF-32LE", "UTF-32BE"})
    void readsEveryUnicodeEncodingWithAndWithoutAMark(String encoding) throws Exception {
        String windows = clean.toPrettyString().replace("\n", "\r\n");

        assertThat(NetcfgFile.read(windows.getBytes(encoding))).isEqualTo(clean);
        assertThat(NetcfgFile.read(("\ufeff" + windows).getBytes(encoding))).isEqualTo(clean);
    }

    @Test
    void cleansSpellingsThatOnosWouldRefuse() throws Exception {
        String typed = clean.toString()
                .replace("{\"ports\"", "{\"$schema\": \"netcfg.schema.json\", \"ports\"")
                .replace("of:000000000000000a/1", " OF:000000000000000A / 1")
                .replace("02:00:00:00:00:0a", "0200.0000.000A")
                .replace("02:00:00:00:00:01", "02-00-00-00-00-01 ")
                .replace("\"core\"", "\"\u00a0core\u200b \"")
                .replace("\"nextHop\"", "\"metric\": null, \"nextHop \"")
                .replace(":7", ":\" 7\"");

        assertThat(Configuration.clean(NetcfgFile.read(typed.getBytes(UTF_8)))).isEqualTo(clean);
    }

    @Test
    void keepsOtherAppsSettingsAsTheyAre() throws Exception {
        JsonNode others = Netcfg.json("{'apps': {'org.example': {' k': [' V ', null]}}, 'links': {'A': {'b': null}}}");

        assertThat(Configuration.clean(others)).isEqualTo(others);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', quoteCharacter = '`', textBlock = """
            ` `                         | the file is empty
            {"ports": {},}              | line 1, column 15
            {"ports": {}, "ports": {}}  | has the key 'ports' twice
            {"ports": {                 | ends too early
            {} {}                       | Remove what follows
            { // mine                   | Remove the comment
            {'ports': {}}               | straight double quotes
            """)
    void namesWhatIsNotJson(String text, String says) {
        assertThatThrownBy(() -> NetcfgFile.read(text.getBytes(UTF_8)))
                .isInstanceOf(InvalidConfigurationException.class)
                .hasMessageContaining(says);
    }

    @Test
    void doesNotGuessALegacyCodePage() {
        assertThatThrownBy(() -> NetcfgFile.read("{\n\"r\u00e9gie\": 1}".getBytes(ISO_8859_1)))
                .hasMessage("line 2: has bytes that are not UTF-8. Save the file as UTF-8.");
    }

    @Test
    void refusesEndlessNesting() {
        assertThatThrownBy(() -> NetcfgFile.read("[".repeat(200_000).getBytes(UTF_8)))
                .hasMessageContaining("nested too deeply");
    }
}
