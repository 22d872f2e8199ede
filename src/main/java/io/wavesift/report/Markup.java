package io.wavesift.report;

import java.util.ArrayDeque;
import java.util.Deque;

/** HTML under construction. Text and attribute values are always escaped; attributes come as name, value, ... */
final class Markup {
    private final StringBuilder html = new StringBuilder();
    private final Deque<String> unclosed = new ArrayDeque<>();

    /** An element that has no end tag. */
    Markup single(String tag, String... attributes) {
        html.append('<').append(tag);
        for (int i = 0; i < attributes.length; i += 2) {
            html.append(' ').append(attributes[i]).append("=\"");
            html.append(Text.escaped(attributes[i + 1])).append('"');
        }
        html.append('>');
        return this;
    }

    Markup open(String tag, String... attributes) {
        unclosed.push(tag);
        return single(tag, attributes);
    }

    Markup close() {
        html.append("</").append(unclosed.pop()).append(">\n");
        return this;
    }

    Markup element(String tag, String text, String... attributes) {
        open(tag, attributes);
        html.append(Text.escaped(text));
        return close();
    }

    Markup include(Markup part) {
        html.append(part.html);
        return this;
    }

    /** A script or style sheet of our own, which a browser reads without unescaping. Never for a run's data. */
    Markup code(String tag, String source) {
        open(tag);
        html.append(source);
        return close();
    }

    @Override
    public String toString() {
        return html.toString();
    }
}
