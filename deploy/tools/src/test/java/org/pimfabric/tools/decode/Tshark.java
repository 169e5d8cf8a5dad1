package org.pimfabric.tools.decode;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import javax.xml.parsers.SAXParserFactory;
import org.junit.jupiter.api.Assumptions;
import org.xml.sax.Attributes;
import org.xml.sax.helpers.DefaultHandler;

/** Wireshark's reading of a capture. */
final class Tshark {
    /** Each field's values in order, nested packets' too. An IPv6 field goes under its IPv4 twin's name. */
    record Frame(Map<String, List<String>> fields) {
        List<String> all(String field) {
            return fields.getOrDefault(field, List.of());
        }

        String first(String field) {
            return all(field).stream().findFirst().orElse("");
        }
    }

    private static final Map<String, String> IPV4_NAMES = Map.of(
            "ipv6.src", "ip.src",
            "ipv6.dst", "ip.dst",
            "ipv6.hlim", "ip.ttl",
            "ipv6.nxt", "ip.proto",
            "pim.join_ip6", "pim.join_ip",
            "pim.prune_ip6", "pim.prune_ip");

    private Tshark() {}

    static List<Frame> read(Path capture, String filter) throws Exception {
        List<Frame> frames = new ArrayList<>();
        Process tshark = start(capture, filter);
        SAXParserFactory.newInstance().newSAXParser().parse(tshark.getInputStream(), new DefaultHandler() {
            @Override
            public void startElement(String uri, String localName, String element, Attributes attributes) {
                if (element.equals("packet")) {
                    frames.add(new Frame(new HashMap<>()));
                } else if (attributes.getValue("name") != null) {
                    String name = attributes.getValue("name");
                    frames.get(frames.size() - 1)
                            .fields()
                            .computeIfAbsent(
                                    IPV4_NAMES.getOrDefault(name, name.replace("_ip6", "")),
                                    unused -> new ArrayList<>())
                            .add(normalize(String.valueOf(attributes.getValue("show"))));
                }
            }
        });
        assertThat(tshark.waitFor()).as("tshark's exit status").isZero();
        return frames;
    }

    /** Numbers in decimal, and flags as 0 or 1. */
    static String normalize(String value) {
        if (value.equalsIgnoreCase("true") || value.equalsIgnoreCase("false")) {
            return value.equalsIgnoreCase("true") ? "1" : "0";
        }
        return value.matches("0x\\p{XDigit}{1,8}") ? Long.decode(value).toString() : value;
    }

    static <T> T skipLoudly(String why) {
        System.err.println("SKIPPED: " + why);
        return Assumptions.abort(why);
    }

    private static Process start(Path capture, String filter) {
        List<String> command = new ArrayList<>(List.of("tshark", "-n", "-T", "pdml", "-Y", filter));
        command.addAll(List.of("-o", "ip.check_checksum:TRUE", "-o", "udp.check_checksum:TRUE"));
        command.addAll(List.of("-r", capture.toString()));
        try {
            return new ProcessBuilder(command)
                    .redirectError(ProcessBuilder.Redirect.DISCARD)
                    .start();
        } catch (IOException e) {
            return skipLoudly("decode was not compared with tshark, which is not installed");
        }
    }
}
