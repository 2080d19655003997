package io.masstree.spark;

import io.masstree.OrderedMap;
import io.masstree.persistence.ShardManifest;
import io.masstree.persistence.StoreMap;
import java.io.Serializable;
import java.util.Arrays;
import java.util.List;
import java.util.Objects;
import java.util.stream.IntStream;
import org.apache.spark.sql.Column;
import org.apache.spark.sql.Dataset;
import org.apache.spark.sql.Row;
import org.apache.spark.sql.functions;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.jspecify.annotations.Nullable;

/**
 * The columns of a data frame that a write stores.
 *
 * @param value null if the keys get empty values
 */
record WriteColumns(StructField key, @Nullable StructField value) implements Serializable {
  /** Finds the columns, or throws {@link IllegalArgumentException}. */
  static WriteColumns of(StructType schema, Options options) {
    StructField key = find(schema, Options.KEY, options.keyColumn());
    boolean onlyKeys =
        options.namesValueColumn() ? options.valueColumn().isEmpty() : schema.size() == 1;
    return new WriteColumns(
        key, onlyKeys ? null : find(schema, Options.VALUE, options.valueColumn()));
  }

  private static StructField find(StructType schema, String role, String name) {
    List<StructField> found =
        Arrays.stream(schema.fields())
            .filter(field -> field.name().equalsIgnoreCase(name))
            .toList();
    if (found.size() > 1) {
      found = found.stream().filter(field -> field.name().equals(name)).toList();
    }
    if (found.size() != 1) {
      throw new IllegalArgumentException(
          "there is no single column '%s' among %s; name the column of the %ss with the option '%s'"
              .formatted(name, Arrays.toString(schema.fieldNames()), role, role));
    }
    StructField field = found.get(0);
    if (!isText(field) && !(field.dataType() instanceof BinaryType)) {
      throw new IllegalArgumentException(
          "column '%s' has the type %s, and a %s must be binary or string; cast or encode it"
              .formatted(field.name(), field.dataType().simpleString(), role));
    }
    return field;
  }

  private static boolean isText(StructField field) {
    return field.dataType() instanceof StringType;
  }

  boolean textKeys() {
    return isText(key);
  }

  boolean textValues() {
    return isText(value == null ? key : value);
  }

  /** Refuses to add bytes to what its readers take for text. */
  void checkAppendTo(ShardManifest existing) {
    if (existing.textKeys() && !textKeys()) {
      throw notText(key);
    } else if (existing.textValues() && value != null && !textValues()) {
      throw notText(value);
    }
  }

  private static IllegalArgumentException notText(StructField field) {
    return new IllegalArgumentException(
        "column '%s' is binary, and the shards have strings there; cast it"
            .formatted(field.name()));
  }

  /** Returns the keys in a type that has no collation, and the values as bytes. */
  Dataset<Row> select(Dataset<Row> rows, DataType keyType) {
    Column keys = column(rows, key).cast(keyType);
    Column values =
        value == null ? functions.lit(new byte[0]) : column(rows, value).cast(DataTypes.BinaryType);
    return byPosition(rows).select(keys.as(Options.KEY), values.as(Options.VALUE));
  }

  /** Renames the columns, so that a name with a dot, or two that differ in case, need no care. */
  private static Dataset<Row> byPosition(Dataset<Row> rows) {
    return rows.toDF(
        IntStream.range(0, rows.schema().size()).mapToObj(i -> "c" + i).toArray(String[]::new));
  }

  private static Column column(Dataset<Row> rows, StructField field) {
    return functions.col("c" + rows.schema().fieldIndex(field.name()));
  }

  /** Returns a row's key, unless it cannot be stored. */
  byte[] checkKey(byte @Nullable [] bytes) {
    if (bytes == null) {
      throw new IllegalArgumentException(
          "column '%s' has a null, and a key cannot be null".formatted(key.name()));
    } else if (bytes.length > OrderedMap.MAX_KEY_LENGTH) {
      throw new IllegalArgumentException(
          "column '%s' has a key of %s bytes, over the limit of %s: %s"
              .formatted(key.name(), bytes.length, OrderedMap.MAX_KEY_LENGTH, Keys.quote(bytes)));
    }
    return bytes;
  }

  /** Returns a row's value, unless it cannot be stored. */
  byte[] checkValue(byte[] ofKey, byte @Nullable [] bytes) {
    if (bytes != null && bytes.length <= StoreMap.MAX_VALUE_LENGTH) {
      return bytes;
    }
    String problem =
        bytes == null
            ? "a null, and a value cannot be null"
            : "a value of %s bytes, over the limit of %s"
                .formatted(bytes.length, StoreMap.MAX_VALUE_LENGTH);
    throw new IllegalArgumentException(
        "column '%s' has %s; its key is %s"
            .formatted(Objects.requireNonNull(value).name(), problem, Keys.quote(ofKey)));
  }

  IllegalArgumentException duplicate(byte[] repeated) {
    return new IllegalArgumentException(
        "column '%s' repeats the key %s, and the option 'onDuplicate' is 'error'"
            .formatted(key.name(), Keys.quote(repeated)));
  }
}
