/** A durable store of named, ordered maps. Start at {@link io.masstree.persistence.Store}. */
module io.masstree.persistence {
  requires io.masstree.bordernode;
  requires static java.management;
  requires static jdk.jfr;
  requires static org.jspecify;
  requires transitive io.masstree;

  exports io.masstree.persistence;
}
