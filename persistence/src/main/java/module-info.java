/** A durable store of named, ordered maps. Start at {@link io.masstree.persistence.Store}. */
module io.masstree.persistence {
  requires io.masstree.bordernode;
  requires static org.jspecify;
  requires transitive io.masstree;
  requires org.jctools.core;

  exports io.masstree.persistence;
}
