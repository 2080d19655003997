package io.masstree.bench.memory;

import io.masstree.Cursor;
import io.masstree.Masstree;
import java.util.Arrays;
import java.util.Iterator;
import java.util.function.Consumer;
import org.pcollections.TreePMap;

/** The maps that can fork, by the names that reports and the command line use. */
public enum VersionedStructure {
  MASSTREE(MemoryStructure.MASSTREE.toString()),
  /** The immutable balanced tree of PCollections, which copies a path at every put. */
  TREE_P_MAP("TreePMap");

  private final String title;

  VersionedStructure(String title) {
    this.title = title;
  }

  public static VersionedStructure titled(String title) {
    return Titles.find(values(), title, "map with versions");
  }

  @Override
  public String toString() {
    return title;
  }

  public Version create() {
    return switch (this) {
      case MASSTREE -> new Forking(Masstree.create());
      case TREE_P_MAP -> new Immutable(TreePMap.empty(Arrays::compareUnsigned));
    };
  }

  private record Forking(Masstree<Integer> tree) implements Version {
    @Override
    public Version fork() {
      return new Forking(tree.fork());
    }

    @Override
    public void put(byte[] key, Integer value) {
      tree.put(key, value);
    }

    @Override
    public boolean contains(byte[] key) {
      return tree.containsKey(key);
    }

    @Override
    public long size() {
      return tree.size();
    }

    @Override
    public void scan(byte[] from, int limit, Consumer<Integer> action) {
      Cursor<Integer> cursor = tree.cursor();
      for (int i = 0; i < limit && (i == 0 ? cursor.seek(from) : cursor.next()); i++) {
        action.accept(cursor.value());
      }
    }
  }

  private static final class Immutable implements Version {
    private volatile TreePMap<byte[], Integer> map;

    Immutable(TreePMap<byte[], Integer> map) {
      this.map = map;
    }

    @Override
    public Version fork() {
      return new Immutable(map);
    }

    @Override
    @SuppressWarnings("NonAtomicVolatileUpdate") // There is one writer.
    public void put(byte[] key, Integer value) {
      map = map.plus(key.clone(), value);
    }

    @Override
    public boolean contains(byte[] key) {
      return map.containsKey(key);
    }

    @Override
    public long size() {
      return map.size();
    }

    @Override
    public void scan(byte[] from, int limit, Consumer<Integer> action) {
      Iterator<Integer> values = map.tailMap(from, true).values().iterator();
      for (int i = 0; i < limit && values.hasNext(); i++) {
        action.accept(values.next());
      }
    }
  }
}
