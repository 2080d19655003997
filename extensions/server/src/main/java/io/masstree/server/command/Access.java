package io.masstree.server.command;

/** What a command needs of the store, which decides where it runs. */
public enum Access {
  /** Nothing. */
  NONE,
  /** One key. That is quick, but may read a page if the store is paged. */
  LOOKUP,
  /** Several keys, as they are at one instant. */
  LOOKUPS,
  /** A walk or a count, which may take so long that no writer should wait for it. */
  WALK,
  /** A commit. */
  WRITE
}
