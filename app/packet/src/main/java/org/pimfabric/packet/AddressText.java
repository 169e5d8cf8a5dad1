package org.pimfabric.packet;

import java.io.ByteArrayOutputStream;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.IntStream;

/** Addresses as text. {@code InetAddress} will not do: it looks names up, and turns ::ffff:a.b.c.d into IPv4. */
final class AddressText {
    private static final Pattern DECIMAL = Pattern.compile("0|[1-9][0-9]{0,2}");
    private static final Pattern HEX_GROUP = Pattern.compile("[0-9a-fA-F]{1,4}");

    private AddressText() {}

    static byte[] parse(String text) {
        return text.contains(":") ? parseIpv6(text) : parseIpv4(text, text);
    }

    /** The address before the slash in ADDRESS/LENGTH. */
    static Address addressPart(String text) {
        return Address.parse(text.substring(0, slash(text)));
    }

    /** The length after the slash in ADDRESS/LENGTH. */
    static int lengthPart(String text) {
        String length = text.substring(slash(text) + 1);
        if (!DECIMAL.matcher(length).matches()) {
            throw new IllegalArgumentException("'" + text + "' has no valid prefix length after the slash");
        }
        return Integer.parseInt(length);
    }

    private static int slash(String text) {
        int slash = text.indexOf('/');
        if (slash < 0) {
            throw new IllegalArgumentException("'" + text + "' has no prefix length: write ADDRESS/LENGTH");
        }
        return slash;
    }

    private static byte[] parseIpv4(String quad, String text) {
        String[] parts = quad.split("\\.", -1);
        if (parts.length != 4) {
            throw invalid(text, "IPv4 needs four numbers with dots between them");
        }
        byte[] bytes = new byte[4];
        for (int i = 0; i < parts.length; i++) {
            // A leading zero means octal to some programs and nothing to others.
            if (!DECIMAL.matcher(parts[i]).matches() || Integer.parseInt(parts[i]) > 255) {
                throw invalid(text, "'" + parts[i] + "' is not a number from 0 to 255 without leading zeros");
            }
            bytes[i] = (byte) Integer.parseInt(parts[i]);
        }
        return bytes;
    }

    private static byte[] parseIpv6(String text) {
        int gap = text.indexOf("::");
        if (gap != text.lastIndexOf("::")) {
            throw invalid(text, "'::' may appear only once");
        }
        byte[] head = parseGroups(gap < 0 ? text : text.substring(0, gap), gap < 0, text);
        byte[] tail = parseGroups(gap < 0 ? "" : text.substring(gap + 2), true, text);
        if (gap < 0 ? head.length != 16 : head.length + tail.length > 14) {
            throw invalid(text, "IPv6 needs eight groups, or fewer and '::'");
        }
        byte[] bytes = Arrays.copyOf(head, 16);
        System.arraycopy(tail, 0, bytes, bytes.length - tail.length, tail.length);
        return bytes;
    }

    private static byte[] parseGroups(String groups, boolean endsAddress, String text) {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        String[] parts = groups.isEmpty() ? new String[0] : groups.split(":", -1);
        for (int i = 0; i < parts.length; i++) {
            if (HEX_GROUP.matcher(parts[i]).matches()) {
                int group = Integer.parseInt(parts[i], 16);
                bytes.write(group >> 8);
                bytes.write(group);
            } else if (endsAddress && i == parts.length - 1 && parts[i].contains(".")) {
                bytes.writeBytes(parseIpv4(parts[i], text));
            } else {
                throw invalid(text, "'" + parts[i] + "' is not one to four hexadecimal digits");
            }
        }
        return bytes.toByteArray();
    }

    private static IllegalArgumentException invalid(String text, String cause) {
        return new IllegalArgumentException("'" + text + "' is not an IP address: " + cause);
    }

    static String format(byte[] bytes) {
        if (bytes.length == 4) {
            return (bytes[0] & 0xff) + "." + (bytes[1] & 0xff) + "." + (bytes[2] & 0xff) + "." + (bytes[3] & 0xff);
        }
        ByteBuffer buffer = ByteBuffer.wrap(bytes);
        int[] groups = IntStream.range(0, 8).map(i -> buffer.getChar(2 * i)).toArray();
        // RFC 5952 4.2: shorten the first of the longest runs of zeros, if it has two groups or more.
        int gapEnd = 0;
        int gapLength = 0;
        int run = 0;
        for (int i = 0; i < groups.length; i++) {
            run = groups[i] == 0 ? run + 1 : 0;
            if (run > gapLength) {
                gapLength = run;
                gapEnd = i + 1;
            }
        }
        if (gapLength < 2) {
            return hex(groups, 0, 8);
        }
        if (gapEnd == 5 && gapLength == 5 && groups[5] == 0xffff) {
            return "::ffff:" + format(Arrays.copyOfRange(bytes, 12, 16));
        }
        return hex(groups, 0, gapEnd - gapLength) + "::" + hex(groups, gapEnd, 8);
    }

    private static String hex(int[] groups, int from, int to) {
        return Arrays.stream(groups, from, to).mapToObj(Integer::toHexString).collect(Collectors.joining(":"));
    }
}
