package org.pimfabric.config;

import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.pimfabric.packet.Address;
import org.pimfabric.packet.InterfaceAddress;
import org.pimfabric.packet.Mac;
import org.pimfabric.packet.Prefix;

/** The kinds of text that the schema names in "format". */
enum Format {
    UNICAST("a unicast address such as 192.0.2.2 or 2001:db8::2"),
    NEXT_HOP("a neighbor's address such as 192.0.2.2, 2001:db8::2 or fe80::2%core"),
    GROUP("a group such as 232.1.1.1 or ff3e::8000:1"),
    PREFIX("a prefix such as 203.0.113.0/24 or 2001:db8::/32"),
    GROUP_RANGE("a range of groups such as 239.0.0.0/8 or ff05::/16"),
    INTERFACE_ADDRESS("an address with its subnet's length, such as 192.0.2.1/24 or 2001:db8::1/64"),
    MAC("six pairs of hexadecimal digits"),
    DEVICE("a device id such as of:0000000000000001"),
    PORT("DEVICE/PORT, such as of:0000000000000001/1");

    /** Cisco's 0200.0000.0001, and the same without dots. */
    private static final Pattern MAC_IN_THREES = Pattern.compile("\\p{XDigit}{4}(\\.?\\p{XDigit}{4}){2}");

    /** ONOS prints a port that has a name as [eth1](3). */
    private static final Pattern NAMED_PORT = Pattern.compile("([^\\[]+)/\\[.*]\\(([0-9]+)\\)");

    private final String expected;

    Format(String expected) {
        this.expected = expected;
    }

    static Format named(String name) {
        return valueOf(name.toUpperCase(Locale.ROOT).replace('-', '_'));
    }

    String expected() {
        return expected;
    }

    /**
     * Returns the clean spelling.
     *
     * @throws IllegalArgumentException saying what is wrong with the text
     */
    String clean(String text, Node at) {
        switch (this) {
            case UNICAST:
                return unicast(text).toString();
            case NEXT_HOP:
                int zone = text.contains("%") ? text.indexOf('%') : text.length();
                return unicast(text.substring(0, zone)) + text.substring(zone);
            case GROUP:
                require(Address.parse(text).isMulticast(), "is not a multicast address");
                require(Address.parse(text).isRoutableGroup(), "is link-local, and no router forwards it");
                return Address.parse(text).toString();
            case PREFIX:
                Prefix prefix = prefix(text, at);
                require(!prefix.address().isMulticast(), "is a range of groups, not of unicast addresses");
                return prefix.toString();
            case GROUP_RANGE:
                Prefix range = prefix(text, at);
                require(
                        range.family().allGroups().contains(range),
                        "is not within " + range.family().allGroups());
                return range.toString();
            case INTERFACE_ADDRESS:
                return InterfaceAddress.parse(text).toString();
            case MAC:
                boolean inThrees = MAC_IN_THREES.matcher(text).matches();
                return Mac.parse(inThrees ? text.replace(".", "").replaceAll("(..)(?!$)", "$1:") : text)
                        .toString();
            case DEVICE:
                return text.toLowerCase(Locale.ROOT);
            default:
                return port(text);
        }
    }

    private static Address unicast(String text) {
        Address address = Address.parse(text);
        require(address.isUnicast(), "is not a unicast address");
        return address;
    }

    private static Prefix prefix(String text, Node at) {
        if (!text.contains("/")) {
            Address address = Address.parse(text);
            // 239.0.0.0 without its /8 would quietly match next to nothing.
            byte[] bytes = address.toBytes();
            require(bytes[bytes.length - 1] != 0, "has no prefix length");
            return Prefix.host(address);
        }
        InterfaceAddress typed = InterfaceAddress.parse(text);
        if (!typed.address().equals(typed.subnet().address())) {
            at.warning("has bits set beyond its length", "It is read as " + typed.subnet() + "; write that");
        }
        return typed.subnet();
    }

    private static String port(String text) {
        Matcher named = NAMED_PORT.matcher(text);
        String plain = named.matches() ? named.group(1) + "/" + named.group(2) : text;
        int slash = plain.lastIndexOf('/');
        require(slash > 0 && slash < plain.length() - 1, "is not a switch port");
        return Text.trim(plain.substring(0, slash)).toLowerCase(Locale.ROOT) + "/"
                + Text.trim(plain.substring(slash + 1));
    }

    private static void require(boolean condition, String otherwise) {
        if (!condition) {
            throw new IllegalArgumentException(otherwise);
        }
    }
}
