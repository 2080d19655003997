package io.masstree.cli.format.table;

import java.io.IOException;

/** The rows of a table, one at a time. */
public interface Rows {
  /** Fills {@code row} with the next one, which may be blank, and returns whether there is one. */
  boolean next(Row row) throws IOException;

  /** Hears which column holds the keys, so that an endless key can be refused early. */
  default void expectKeysIn(int column) {}

  /** Refuses or notes a row, before its entry is taken, if it may have been split wrongly. */
  default void inspect(Row row, Layout layout) {}

  /** Returns whether a row ends with its last cell that is not blank, as in a workbook. */
  default boolean omitsBlankCells() {
    return false;
  }

  /** Returns whether people wrote the table, who may give a column any name. */
  default boolean isWrittenByPeople() {
    return true;
  }
}
