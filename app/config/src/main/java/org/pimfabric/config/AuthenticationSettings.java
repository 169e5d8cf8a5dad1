package org.pimfabric.config;

import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Set;
import java.util.stream.Collectors;
import org.pimfabric.packet.ip.AhKey;
import org.pimfabric.router.config.Authentication;
import org.pimfabric.router.config.InterfaceConfig;

/** Reads "authentication". {@link Node} keeps the secrets out of every problem. */
final class AuthenticationSettings {
    private AuthenticationSettings() {}

    static List<Authentication> read(Node list, EnabledInterfaces interfaces) {
        List<Authentication> all = new ArrayList<>();
        for (Node entry : list.items()) {
            if (!entry.get("interfaces").exists() && !entry.get("peers").exists()) {
                entry.keyError("covers nothing", "Add \"interfaces\", \"peers\" or both");
            }
            List<String> names = entry.get("interfaces").items().stream()
                    .flatMap(name -> interfaces.resolve(name.text(), name).stream())
                    .map(InterfaceConfig::name)
                    .collect(Collectors.toList());
            List<AhKey> keys = keys(entry.get("keys"));
            if (!keys.isEmpty()) {
                all.add(Authentication.of(names, entry.get("peers").list(Node::prefix), keys));
            }
        }
        return List.copyOf(all);
    }

    private static List<AhKey> keys(Node list) {
        List<AhKey> keys = new ArrayList<>();
        Set<Long> indexes = new HashSet<>();
        for (Node entry : list.items()) {
            long spi = entry.get("spi").json().asLong();
            AhKey.Algorithm algorithm = AhKey.Algorithm.valueOf(
                    entry.get("algorithm").text().toUpperCase(Locale.ROOT).replace('-', '_'));
            int length = algorithm.keyLength();
            String digits = entry.get("key").text().replaceFirst("^0[xX]", "");
            if (!indexes.add(spi)) {
                entry.get("spi").error("is that of an earlier key", "Give each key an SPI of its own");
            } else if (digits.matches("\\p{XDigit}{" + 2 * length + "}")) {
                keys.add(AhKey.of(spi, algorithm, bytesOf(digits)));
            } else {
                entry.get("key")
                        .keyError(
                                "is not " + 2 * length + " hexadecimal digits",
                                "Make one with: openssl rand -hex " + length);
            }
        }
        return keys;
    }

    private static byte[] bytesOf(String digits) {
        byte[] bytes = new byte[digits.length() / 2];
        for (int i = 0; i < bytes.length; i++) {
            bytes[i] = (byte) Integer.parseInt(digits.substring(2 * i, 2 * i + 2), 16);
        }
        return bytes;
    }
}
