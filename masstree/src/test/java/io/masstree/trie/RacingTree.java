package io.masstree.trie;

import io.masstree.Cursor;
import io.masstree.Masstree;
import io.masstree.OrderedMap;
import io.masstree.SampleKeys;
import io.masstree.Trees;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jetbrains.lincheck.datastructures.Validate;

/**
 * The narrowest tree, as Lincheck drives it, and its {@link Specification}.
 *
 * <p>Each character of a key's name stands for a whole slice. So {@code a} to {@code d} split a
 * node, {@code ma} and {@code mb} make a layer, and {@code mxa} and {@code mxb} share a run.
 */
public final class RacingTree {
  private static final int SLICE = 8;

  final Masstree<Integer> tree = Trees.of(Trees.NARROW);

  /** Lincheck replays schedules, so the collector must not take a permanent cursor during one. */
  private final List<Object> kept = new ArrayList<>();

  private final List<Masstree<Integer>> forks = new ArrayList<>();
  private Masstree<Integer> twin;

  /** Puts each name with the value 0, removes each marked {@code -}, and forks at {@code /}. */
  public void load(String script) {
    if (!script.isEmpty()) {
      run(script);
    }
  }

  private void run(String script) {
    for (String word : script.split(" ", -1)) {
      if (word.equals("/")) {
        twin = tree.fork();
        forks.add(twin);
      } else if (word.startsWith("-")) {
        held(tree).remove(key(word.substring(1)));
      } else {
        held(tree).put(key(word), 0);
      }
    }
  }

  public Integer get(String name) {
    return held(tree).get(key(name));
  }

  /** Looks a key up until the thread has a cursor with a path to its node. */
  public Integer dwell(String name) {
    get(name);
    get(name);
    return get(name);
  }

  /** Looks a key up as the second of a batch, which finds its node without validating. */
  public Integer getInBatch(String name) {
    return held(tree).getAll(List.of(key(""), key(name))).get(1);
  }

  /** Looks up names that are joined by commas. */
  public String getAll(String names) {
    return held(tree).getAll(keys(names)).toString();
  }

  public void putAll(String names, int value) {
    List<byte[]> keys = keys(names);
    held(tree).putAll(keys, Collections.nCopies(keys.size(), value));
  }

  /** Removes the keys between two names that are joined by a comma. */
  public long removeRange(String bounds) {
    List<byte[]> keys = keys(bounds);
    return held(tree).removeRange(keys.get(0), keys.get(1));
  }

  /** Like {@link #removeRange}, for removals that overlap and so may share their keys any way. */
  public void removeShared(String bounds) {
    removeRange(bounds);
  }

  public long size() {
    return tree.size();
  }

  public Integer put(String name, int value) {
    return held(tree).put(key(name), value);
  }

  public Integer remove(String name) {
    return held(tree).remove(key(name));
  }

  public Integer putIfAbsent(String name, int value) {
    return held(tree).putIfAbsent(key(name), value);
  }

  public boolean replace(String name, int expected, int value) {
    return held(tree).compareAndSet(key(name), expected, value);
  }

  public boolean removeIf(String name, int expected) {
    return held(tree).compareAndSet(key(name), expected, null);
  }

  public String ceiling(String name) {
    Cursor<Integer> cursor = tree.cursor();
    return cursor.seek(key(name)) ? entryAt(cursor) : null;
  }

  public String floor(String name) {
    Cursor<Integer> cursor = tree.cursor();
    return cursor.seekFloor(key(name)) ? entryAt(cursor) : null;
  }

  public String snapshot() {
    return contentsOf(tree.snapshot());
  }

  /** Forks, puts a key into the fork, and returns what that then holds. */
  public String fork(String name) {
    Masstree<Integer> fork = tree.fork();
    remember(fork);
    held(fork).put(key(name), -1);
    return contentsOf(fork);
  }

  /** Removes a key from the fork that {@link #load} made. */
  public Integer removeFromTwin(String name) {
    return held(twin).remove(key(name));
  }

  /** Like {@link #snapshot}, for when the other threads have finished. */
  public String outcome() {
    return contentsAtRest();
  }

  @Validate
  public void validate() {
    checkAll();
  }

  private String contentsAtRest() {
    return contentsOf(tree);
  }

  private void checkAll() {
    Trees.check(tree);
    forks.forEach(Trees::check);
  }

  private Masstree<Integer> held(Masstree<Integer> version) {
    keep(Trees.trieOf(version).cursors());
    return version;
  }

  private void keep(Object cursor) {
    kept.add(cursor);
  }

  private void remember(Masstree<Integer> fork) {
    forks.add(fork);
  }

  private static byte[] key(String name) {
    StringBuilder key = new StringBuilder();
    name.chars().forEach(c -> key.append(Character.toString(c).repeat(SLICE)));
    return SampleKeys.text(key.toString());
  }

  private static List<byte[]> keys(String names) {
    return Arrays.stream(names.split(",", -1)).map(RacingTree::key).toList();
  }

  private static String entryAt(Cursor<Integer> cursor) {
    byte[] key = cursor.key();
    StringBuilder name = new StringBuilder();
    for (int i = 0; i < key.length; i += SLICE) {
      name.append((char) key[i]);
    }
    return name + "=" + cursor.value();
  }

  private static String contentsOf(OrderedMap<Integer> version) {
    List<String> entries = new ArrayList<>();
    for (Cursor<Integer> cursor = version.cursor(); cursor.next(); ) {
      entries.add(entryAt(cursor));
    }
    return version.size() + ": {" + String.join(", ", entries) + "}";
  }

  /** The same operations on a {@link TreeMap}, one at a time. */
  public static final class Specification {
    private final NavigableMap<String, Integer> map = new TreeMap<>();
    private Map<String, Integer> twin;

    public void load(String script) {
      for (String word : script.split(" ", -1)) {
        if (word.equals("/")) {
          twin = new TreeMap<>(map);
        } else if (word.startsWith("-")) {
          map.remove(word.substring(1));
        } else if (!word.isEmpty()) {
          map.put(word, 0);
        }
      }
    }

    public Integer get(String name) {
      return map.get(name);
    }

    public Integer dwell(String name) {
      return get(name);
    }

    public Integer getInBatch(String name) {
      return get(name);
    }

    public String getAll(String names) {
      return Arrays.stream(names.split(",", -1)).map(map::get).toList().toString();
    }

    public void putAll(String names, int value) {
      Arrays.stream(names.split(",", -1)).forEach(name -> map.put(name, value));
    }

    public long removeRange(String bounds) {
      String[] names = bounds.split(",", -1);
      long before = map.size();
      map.subMap(names[0], names[1]).clear();
      return before - map.size();
    }

    public void removeShared(String bounds) {
      removeRange(bounds);
    }

    public long size() {
      return map.size();
    }

    public Integer put(String name, int value) {
      return map.put(name, value);
    }

    public Integer remove(String name) {
      return map.remove(name);
    }

    public Integer putIfAbsent(String name, int value) {
      return map.putIfAbsent(name, value);
    }

    public boolean replace(String name, int expected, int value) {
      return map.replace(name, expected, value);
    }

    public boolean removeIf(String name, int expected) {
      return map.remove(name, expected);
    }

    public String ceiling(String name) {
      return describe(map.ceilingEntry(name));
    }

    public String floor(String name) {
      return describe(map.floorEntry(name));
    }

    public String snapshot() {
      return map.size() + ": " + map;
    }

    public String outcome() {
      return snapshot();
    }

    public String fork(String name) {
      Map<String, Integer> fork = new TreeMap<>(map);
      fork.put(name, -1);
      return fork.size() + ": " + fork;
    }

    public Integer removeFromTwin(String name) {
      return twin.remove(name);
    }

    private static String describe(Map.Entry<String, Integer> entry) {
      return entry == null ? null : entry.toString();
    }
  }
}
