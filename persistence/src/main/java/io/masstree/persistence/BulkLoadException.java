package io.masstree.persistence;

/** An entry for which a {@link BulkLoader} refused its whole load. The store is as it was. */
public final class BulkLoadException extends IllegalArgumentException {
  private static final long serialVersionUID = 1L;

  /** What is wrong with the entry. */
  public enum Reason {
    /** The input was declared sorted, and the key is less than the one before it. */
    OUT_OF_ORDER("is less than the one before it, though the input was declared sorted"),
    /** Duplicates are errors, and an earlier entry has the same key. */
    DUPLICATE("is a duplicate of an earlier one"),
    /** Duplicates are errors, and the map has the key already. */
    ALREADY_IN_MAP("is in the map already");

    private final String problem;

    Reason(String problem) {
      this.problem = problem;
    }
  }

  private final Reason reason;
  private final long position;
  private final byte[] key;

  /** Makes an exception for the entry with {@code key} at {@code position}. */
  public BulkLoadException(Reason reason, long position, byte[] key) {
    super("the key at position " + position + " " + reason.problem);
    this.reason = reason;
    this.position = position;
    this.key = key.clone();
  }

  /** Returns what is wrong. */
  public Reason reason() {
    return reason;
  }

  /** Returns the entry's position: its number from 1, unless {@link BulkLoader#at} gave another. */
  public long position() {
    return position;
  }

  /** Returns a copy of the entry's key. */
  public byte[] key() {
    return key.clone();
  }
}
