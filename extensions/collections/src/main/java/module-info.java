/** Several values per key, columns and expiry. Start at {@link io.masstree.collections.Schema}. */
module io.masstree.collections {
  requires static org.jspecify;
  requires transitive io.masstree.persistence;

  exports io.masstree.collections;
}
