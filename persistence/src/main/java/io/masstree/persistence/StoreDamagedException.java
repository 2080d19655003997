package io.masstree.persistence;

import java.nio.file.Path;

/** A file of a store does not hold what was written to it. */
public final class StoreDamagedException extends StoreException {
  private static final long serialVersionUID = 1L;

  // A Path does not serialise.
  private final String file;
  private final long offset;
  private final String description;

  /** Makes an exception for the page or record that starts at {@code offset} in {@code file}. */
  public StoreDamagedException(Path file, long offset, String description) {
    super(file + " is damaged at offset " + offset + ": " + description);
    this.file = file.toString();
    this.offset = offset;
    this.description = description;
  }

  /** Returns the damaged file. */
  public Path file() {
    return Path.of(file);
  }

  /** Returns the offset in the file at which the damaged page or record starts. */
  public long offset() {
    return offset;
  }

  /** Returns what is wrong and where, as a check would report it. */
  public Damage damage() {
    return new Damage(file(), offset, description);
  }
}
