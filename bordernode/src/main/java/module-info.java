/** The leaf of a Masstree. Internal: use {@code io.masstree}. */
@SuppressWarnings("module") // The readers are compiled later.
module io.masstree.bordernode {
  requires static org.jspecify;

  exports io.masstree.bordernode to
      io.masstree.cursor,
      io.masstree,
      io.masstree.persistence;
}
