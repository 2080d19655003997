/** A concurrent ordered map with snapshots and forks. Start at {@link io.masstree.Masstree}. */
@SuppressWarnings("module") // The store is compiled later.
module io.masstree {
  requires static org.jspecify;
  requires io.masstree.cursor;

  exports io.masstree;
  exports io.masstree.view to
      io.masstree.persistence;
}
