package io.masstree.cli;

import java.util.List;
import java.util.function.UnaryOperator;

/** Prints the fields of a line. */
final class Fields {
  private Fields() {}

  /** Prints tabs between them, and no line feed. */
  static void print(List<byte[]> fields, UnaryOperator<byte[]> format, Output out) {
    for (int index = 0; index < fields.size(); index++) {
      if (index > 0) {
        out.write('\t');
      }
      out.write(format.apply(fields.get(index)));
    }
  }
}
