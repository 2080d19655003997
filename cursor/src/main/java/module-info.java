/** One layer of a Masstree. Internal: use {@code io.masstree}. */
@SuppressWarnings("module") // The reader is compiled later.
module io.masstree.cursor {
  requires static org.jspecify;
  requires transitive io.masstree.bordernode;

  exports io.masstree.cursor to
      io.masstree;
}
