package io.masstree.spark;

import io.masstree.Cursor;
import java.util.Arrays;
import java.util.List;
import org.apache.spark.sql.types.BinaryType;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DataTypes;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.types.StructField;
import org.apache.spark.sql.types.StructType;
import org.apache.spark.unsafe.types.UTF8String;

/** The columns that a read returns. */
final class ReadColumns {
  /** What one field of a row holds. */
  enum Field {
    KEY_BYTES,
    KEY_TEXT,
    VALUE_BYTES,
    VALUE_TEXT;

    /** Reads only this field, so a value that is not selected is never read. */
    Object read(Cursor<byte[]> cursor, byte[] key) {
      return switch (this) {
        case KEY_BYTES -> key;
        case KEY_TEXT -> UTF8String.fromBytes(key);
        case VALUE_BYTES -> cursor.value();
        case VALUE_TEXT -> UTF8String.fromBytes(cursor.value());
      };
    }
  }

  private ReadColumns() {}

  static StructType schema(Options options, boolean textKeys, boolean textValues) {
    StructType keys = new StructType().add(options.keyColumn(), type(textKeys), false);
    return options.valueColumn().isEmpty()
            || options.valueColumn().equalsIgnoreCase(options.keyColumn())
        ? keys
        : keys.add(options.valueColumn(), type(textValues), false);
  }

  private static DataType type(boolean text) {
    return text ? DataTypes.StringType : DataTypes.BinaryType;
  }

  /** Returns whether Spark compares values of a type as the store compares keys. */
  static boolean isBytewise(DataType type) {
    return DataTypes.BinaryType.equals(type) || DataTypes.StringType.equals(type);
  }

  /** Returns the fields of a schema, or throws {@link IllegalArgumentException}. */
  static List<Field> of(StructType schema, Options options) {
    return Arrays.stream(schema.fields()).map(column -> field(column, options)).toList();
  }

  private static Field field(StructField column, Options options) {
    boolean text = column.dataType() instanceof StringType;
    if (!text && !(column.dataType() instanceof BinaryType)) {
      throw new IllegalArgumentException(
          "column '%s' has the type %s, and must be binary or string"
              .formatted(column.name(), column.dataType().simpleString()));
    } else if (column.name().equalsIgnoreCase(options.keyColumn())) {
      return text ? Field.KEY_TEXT : Field.KEY_BYTES;
    } else if (column.name().equalsIgnoreCase(options.valueColumn())) {
      return text ? Field.VALUE_TEXT : Field.VALUE_BYTES;
    }
    throw new IllegalArgumentException(
        "column '%s' is neither '%s' nor '%s'; the options 'key' and 'value' give other names"
            .formatted(column.name(), options.keyColumn(), options.valueColumn()));
  }
}
