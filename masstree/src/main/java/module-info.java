/** A concurrent ordered map with snapshots and forks. Start at {@link io.masstree.Masstree}. */
module io.masstree {
  requires static org.jspecify;
  requires io.masstree.cursor;

  exports io.masstree;
}
