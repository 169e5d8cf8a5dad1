package org.pimfabric.config;

import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.databind.DeserializationFeature;
import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** Reads a configuration file as people save it: in UTF-8, UTF-16 or UTF-32, with or without a byte-order mark. */
public final class NetcfgFile {
    private static final ObjectMapper JSON = new ObjectMapper()
            .enable(JsonParser.Feature.STRICT_DUPLICATE_DETECTION)
            .enable(DeserializationFeature.FAIL_ON_TRAILING_TOKENS);
    private static final List<Charset> WIDE_ENCODINGS =
            List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_16LE, UTF_16BE);
    private static final char BYTE_ORDER_MARK = 0xfeff;
    private static final char DOS_END_OF_FILE = 0x1a;
    private static final int LONGEST_LINE_SHOWN = 60;

    private NetcfgFile() {}

    public static JsonNode read(byte[] bytes) throws InvalidConfigurationException {
        String text = decode(bytes).replace(BYTE_ORDER_MARK, ' ').replace(DOS_END_OF_FILE, ' ');
        if (text.isBlank()) {
            throw invalid("line 1", null, "the file is empty", "Start from one of the files in deploy/examples");
        }
        try {
            // Text pasted from a web page is often indented with no-break spaces.
            return JSON.readTree(text.replace('\u00a0', ' '));
        } catch (JsonProcessingException e) {
            throw notJson(text, e);
        } catch (StackOverflowError e) {
            // This Jackson has no limit on depth.
            throw invalid("line 1", null, "the file is nested too deeply", "Check that it is a netcfg file");
        }
    }

    private static String decode(byte[] bytes) throws InvalidConfigurationException {
        Charset encoding = WIDE_ENCODINGS.stream()
                .filter(wide -> startsAsJson(bytes, wide))
                .findFirst()
                .orElse(UTF_8);
        CharBuffer text = CharBuffer.allocate(bytes.length);
        boolean failed =
                encoding.newDecoder().decode(ByteBuffer.wrap(bytes), text, true).isError();
        text.flip();
        if (failed) {
            long line = 1 + text.chars().filter(c -> c == '\n').count();
            throw invalid("line " + line, null, "has bytes that are not " + encoding, "Save the file as UTF-8");
        }
        return text.toString();
    }

    /** JSON starts with an ASCII character, if not with a byte-order mark. */
    private static boolean startsAsJson(byte[] bytes, Charset encoding) {
        int width = " ".getBytes(encoding).length;
        if (bytes.length < width) {
            return false;
        }
        // The UTF-32 decoders swallow the mark.
        String first = new String(bytes, 0, width, encoding);
        return first.isEmpty() || first.charAt(0) == BYTE_ORDER_MARK || first.charAt(0) < 0x80;
    }

    private static InvalidConfigurationException notJson(String text, JsonProcessingException cause) {
        JsonLocation at = cause.getLocation();
        int lineNumber = at == null ? 1 : Math.max(1, at.getLineNr());
        int column = at == null ? 1 : Math.max(1, at.getColumnNr());
        String line = Text.withoutSecrets(
                text.lines().skip(lineNumber - 1).findFirst().orElse(""));
        int from = Math.max(0, Math.min(column - LONGEST_LINE_SHOWN / 2, line.length() - LONGEST_LINE_SHOWN));
        String excerpt = line.substring(from, Math.min(line.length(), from + LONGEST_LINE_SHOWN))
                .strip();
        String why = String.valueOf(cause.getOriginalMessage());
        String message = "is not JSON";
        String mend = "Look for a missing or extra comma, quote or bracket just before this place";
        if (why.startsWith("Duplicate field")) {
            message = "has the key " + why.substring(why.indexOf('\'')) + " twice";
            mend = "Merge the two, or one would be lost";
        } else if (why.contains("end-of-input")) {
            message = "the file ends too early";
            mend = "Close every {, [ and \"";
        } else if (why.startsWith("Trailing token")) {
            mend = "Remove what follows the closing }";
        } else if (why.matches("(?s)Unexpected character \\('[/#]'.*")) {
            mend = "Remove the comment, since JSON has none";
        } else if (why.matches("(?s)Unexpected character \\('['\u2018\u2019\u201c\u201d]'.*")) {
            mend = "Use straight double quotes";
        }
        return invalid("line " + lineNumber + ", column " + column, excerpt.isEmpty() ? null : excerpt, message, mend);
    }

    private static InvalidConfigurationException invalid(
            String place, @Nullable String value, String message, String mend) {
        return new InvalidConfigurationException(List.of(Problem.of(place, value, message, mend)));
    }
}
