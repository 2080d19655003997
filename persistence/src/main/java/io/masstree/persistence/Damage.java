package io.masstree.persistence;

import java.nio.file.Path;

/**
 * One fault in a file of a store.
 *
 * @param file the damaged file
 * @param offset where the damaged page or record starts, in bytes
 * @param description what is wrong there
 */
public record Damage(Path file, long offset, String description) {
  @Override
  public String toString() {
    return file + " at offset " + offset + ": " + description;
  }
}
