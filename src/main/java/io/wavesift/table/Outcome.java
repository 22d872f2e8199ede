package io.wavesift.table;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonGenerator;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonToken;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The rows that one piece of work gave, for any tables: the unit in which progress is recorded. As one line of JSON
 * it names its cells, so a later version with more columns still reads it.
 *
 * @param key the input's relative path, or {@link #cameraKey}
 * @param stamp the state of the input that the rows describe
 * @param generation the start or resumption of the run that did the work, counted from 1
 */
public record Outcome(String key, String stamp, int generation, List<Record> rows) {
    private static final JsonFactory JSON = new JsonFactory();

    /** No relative path begins with a slash. */
    public static String cameraKey(String camera) {
        return "/" + camera;
    }

    /** Takes back what earlier generations recorded under a key. Any other outcome of its generation outranks it. */
    public static Outcome withdrawal(String key, int generation) {
        return new Outcome(key, "", generation, List.of());
    }

    public byte[] toJson() {
        ByteArrayOutputStream bytes = new ByteArrayOutputStream();
        try (JsonGenerator json = JSON.createGenerator(bytes)) {
            json.writeStartArray();
            json.writeString(key);
            json.writeString(stamp);
            json.writeNumber(generation);
            for (Table<?> table : Table.PRIMARY) {
                writeRows(table, table.select(rows).toList(), json);
            }
            json.writeEndArray();
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
        return bytes.toByteArray();
    }

    public static Outcome fromJson(byte[] line) throws IOException {
        try (JsonParser json = JSON.createParser(line)) {
            json.nextToken();
            Outcome outcome =
                    new Outcome(json.nextTextValue(), json.nextTextValue(), json.nextIntValue(0), new ArrayList<>());
            for (String name = json.nextTextValue(); name != null; name = json.nextTextValue()) {
                readRows(name, json, outcome.rows);
            }
            return outcome;
        }
    }

    /** The key of a line, without the cost of its rows. */
    public static String keyOf(byte[] line) throws IOException {
        try (JsonParser json = JSON.createParser(line)) {
            json.nextToken();
            return json.nextTextValue();
        }
    }

    /** The table's name, then an array of the column names followed by each row's cells. */
    private static void writeRows(Table<?> table, List<? extends Record> tableRows, JsonGenerator json)
            throws IOException {
        if (tableRows.isEmpty()) {
            return;
        }
        json.writeString(table.name());
        json.writeStartArray();
        String[] names =
                table.columns().all().stream().map(Columns.Column::name).toArray(String[]::new);
        json.writeArray(names, 0, names.length);
        for (Record row : tableRows) {
            json.writeStartArray();
            for (Object cell : table.columns().cells(row)) {
                json.writeObject(cell);
            }
            json.writeEndArray();
        }
        json.writeEndArray();
    }

    private static void readRows(String tableName, JsonParser json, List<Record> into) throws IOException {
        Columns<?> columns = Table.PRIMARY.stream()
                .filter(table -> table.name().equals(tableName))
                .findFirst()
                .orElseThrow(() -> new IOException("unknown table " + tableName))
                .columns();
        List<String> known = columns.all().stream().map(Columns.Column::name).toList();
        List<Integer> places = new ArrayList<>();
        json.nextToken();
        json.nextToken();
        for (String name = json.nextTextValue(); name != null; name = json.nextTextValue()) {
            places.add(known.indexOf(name));
        }
        while (json.nextToken() == JsonToken.START_ARRAY) {
            List<@Nullable Object> cells = new ArrayList<>(Collections.nCopies(known.size(), null));
            for (int place : places) {
                if (json.nextToken() != JsonToken.VALUE_NULL && place >= 0) {
                    cells.set(place, cell(json, columns.all().get(place).type()));
                }
            }
            json.nextToken();
            into.add(columns.row(cells.iterator()));
        }
    }

    private static Object cell(JsonParser json, Columns.Type type) throws IOException {
        return switch (type) {
            case TEXT -> json.getText();
            case INT -> json.getIntValue();
            case LONG -> json.getLongValue();
            case DOUBLE -> json.getDoubleValue();
            case BOOLEAN -> json.getBooleanValue();
            case BYTES -> json.getBinaryValue();
        };
    }
}
