package io.masstree.bench.memory;

import java.util.Arrays;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentSkipListMap;

/** The in-memory maps, by the names that reports and the command line use. */
public enum MemoryStructure {
  MASSTREE("Masstree"),
  /** As {@link #MASSTREE}, in a JVM that has another build of this project on its class path. */
  RELEASE("Masstree-release"),
  TREE_MAP("TreeMap"),
  SKIP_LIST("ConcurrentSkipListMap"),
  TRIE("InMemoryTrie"),
  MV_STORE("MVStore");

  private final String title;

  MemoryStructure(String title) {
    this.title = title;
  }

  public static MemoryStructure titled(String title) {
    return Titles.find(values(), title, "in-memory map");
  }

  @Override
  public String toString() {
    return title;
  }

  public boolean isMasstree() {
    return this == MASSTREE || this == RELEASE;
  }

  public boolean canRemove() {
    return this != TRIE;
  }

  public MemoryMap create() {
    return switch (this) {
      case MASSTREE, RELEASE -> new MasstreeMap();
      case TREE_MAP -> new JdkMap(new TreeMap<>(Arrays::compareUnsigned));
      case SKIP_LIST -> new JdkMap(new ConcurrentSkipListMap<>(Arrays::compareUnsigned));
      case TRIE -> new CassandraTrie();
      case MV_STORE -> new MvMemoryMap();
    };
  }
}
