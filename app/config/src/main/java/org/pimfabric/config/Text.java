package org.pimfabric.config;

import java.util.Collection;
import java.util.Comparator;
import java.util.Locale;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Collectors;

/** Handling of text that users typed. */
public final class Text {
    private static final int MOST_CHOICES_LISTED = 20;

    /** The value of a "key", and hexadecimal that is longer than a device id. */
    private static final Pattern SECRET = Pattern.compile("(?<=\"key\"\\s{0,9}:\\s{0,9}\")[^\"]+|\\p{XDigit}{17,}");

    private Text() {}

    /** Puts asterisks over what may be an authentication key, wherever a mistake has left it. */
    static String withoutSecrets(String json) {
        return SECRET.matcher(json)
                .replaceAll(secret -> "*".repeat(secret.group().length()));
    }

    /** Removes the spaces around a text, also the no-break and zero-width ones that come with pasting. */
    public static String trim(String text) {
        int start = 0;
        int end = text.length();
        while (start < end && isBlank(text.charAt(start))) {
            start++;
        }
        while (start < end && isBlank(text.charAt(end - 1))) {
            end--;
        }
        return text.substring(start, end);
    }

    private static boolean isBlank(char c) {
        return Character.isWhitespace(c) || Character.isSpaceChar(c) || Character.getType(c) == Character.FORMAT;
    }

    /** Spells out, as JSON does, each character that could steer a terminal or start a new line in a log. */
    public static String printable(String text) {
        StringBuilder safe = new StringBuilder();
        for (int i = 0; i < text.length(); i++) {
            char c = text.charAt(i);
            int type = Character.getType(c);
            if (type == Character.CONTROL
                    || type == Character.FORMAT
                    || type == Character.LINE_SEPARATOR
                    || type == Character.PARAGRAPH_SEPARATOR) {
                safe.append(String.format("\\u%04x", (int) c));
            } else {
                safe.append(c);
            }
        }
        return safe.toString();
    }

    /** Says what to write in place of an unknown word: the near choice if there is one, or else all of them. */
    public static String suggestion(String word, Collection<String> choices) {
        Optional<String> near = misspelling(word, choices).or(() -> abbreviation(word, choices));
        if (near.isPresent()) {
            return "Write \"" + near.get() + "\" if you meant that";
        }
        if (choices.isEmpty()) {
            return "There is none to choose from";
        }
        return "Use one of: " + choices.stream().limit(MOST_CHOICES_LISTED).collect(Collectors.joining(", "))
                + (choices.size() > MOST_CHOICES_LISTED ? " and more" : "");
    }

    /** Returns the choice that differs from a word only by case, punctuation or a slip of the fingers. */
    static Optional<String> misspelling(String word, Collection<String> choices) {
        String typed = letters(word);
        int slips = typed.length() < 7 ? 1 : 2;
        return choices.stream()
                .filter(choice -> Math.abs(typed.length() - letters(choice).length()) <= slips)
                .filter(choice -> distance(typed, letters(choice)) <= slips)
                .min(Comparator.comparingInt(choice -> distance(typed, letters(choice))));
    }

    /** Finds helloIntervalSeconds for helloInterval, and drPriority for priority. */
    private static Optional<String> abbreviation(String word, Collection<String> choices) {
        String typed = letters(word);
        return choices.stream()
                .filter(choice -> typed.length() >= 4 && letters(choice).contains(typed))
                .min(Comparator.comparingInt(String::length));
    }

    private static String letters(String word) {
        return word.toLowerCase(Locale.ROOT).replaceAll("[-_ ]", "");
    }

    /** Edit distance, where swapping two neighbours is one edit. */
    private static int distance(String a, String b) {
        int[][] edits = new int[a.length() + 1][b.length() + 1];
        for (int i = 0; i <= a.length(); i++) {
            for (int j = 0; j <= b.length(); j++) {
                if (i == 0 || j == 0) {
                    edits[i][j] = i + j;
                    continue;
                }
                int replace = edits[i - 1][j - 1] + (a.charAt(i - 1) == b.charAt(j - 1) ? 0 : 1);
                edits[i][j] = Math.min(replace, Math.min(edits[i - 1][j], edits[i][j - 1]) + 1);
                if (i > 1 && j > 1 && a.charAt(i - 1) == b.charAt(j - 2) && a.charAt(i - 2) == b.charAt(j - 1)) {
                    edits[i][j] = Math.min(edits[i][j], edits[i - 2][j - 2] + 1);
                }
            }
        }
        return edits[a.length()][b.length()];
    }
}
