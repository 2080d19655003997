package io.masstree;

import io.masstree.bordernode.Backoff;
import io.masstree.bordernode.Shape;
import io.masstree.trie.Singleton;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Runs every kind of operation once, on a tiny tree, before the first real tree is made.
 *
 * <p>The JVM initialises a class, and links a lambda, at its first use. If the stack or the heap
 * runs out just then, that code is broken until the JVM exits. So first uses happen here, after a
 * check for room that can fail harmlessly. This class has no initialiser, which could fail too.
 */
final class Preloader {
  /** About 32 KiB of stack, whether they are interpreted or compiled. */
  private static final int PROBE_FRAMES = 256;

  private static final int PROBE_BYTES = 256 << 10;

  /** Few, so that the JIT compiler takes no profile from them. */
  private static final int KEYS = 7;

  private static volatile boolean isDone;

  @SuppressWarnings("UnusedVariable") // It keeps the compiler from dropping the allocation.
  private static volatile byte @Nullable [] probe;

  private Preloader() {}

  static void ensureDone() {
    if (!isDone) {
      probeStack(PROBE_FRAMES, 1, 2, 3, 4, 5, 6);
      probe = new byte[PROBE_BYTES];
      probe = null;
      exercise();
      isDone = true;
    }
  }

  /** Each frame has to keep its arguments across the call. */
  private static long probeStack(int frames, long a, long b, long c, long d, long e, long f) {
    return frames == 0
        ? 0
        : ((((probeStack(frames - 1, b, c, d, e, f, a) ^ a) * b ^ c) * d) ^ e) * f;
  }

  private static void exercise() {
    Shape narrow = new Shape(3, 1);
    List<byte[]> keys = keys();
    Masstree<byte[]> tree = new Masstree<>(Singleton.empty(narrow));
    tree.put(keys.get(0), keys.get(0));
    tree.cursor().first();
    tree.putAll(keys, keys);
    read(tree, keys);
    Snapshot<byte[]> full = tree.snapshot();
    search(full, keys);
    tree.remove(keys.get(0));
    tree.removeRange(keys.get(1), null);
    full.diff(tree.snapshot()).iterator().next().kind();
    new Masstree.Builder<>(narrow).add(keys.get(0), tree).build();
    Backoff.pause(Backoff.SPINS);
  }

  /** Descends to the deepest layer, starts a run there, and then makes its cursor climb. */
  private static void search(Snapshot<byte[]> unread, List<byte[]> keys) {
    for (int i = 0; i < 3; i++) {
      unread.get(keys.get(2));
    }
    unread.get(keys.get(KEYS - 1));
  }

  private static void read(Masstree<byte[]> tree, List<byte[]> keys) {
    tree.getAll(keys.subList(0, 1));
    tree.forEachValue(value -> {});
    tree.stats();
    tree.isEmpty();
    for (Cursor<byte[]> cursor = tree.cursor(); cursor.next(); ) {
      cursor.value();
    }
    tree.prefix(keys.get(0)).cursor().last();
    tree.asMap(KeyCodec.bytes()).entrySet().iterator().next();
  }

  /** Returns keys that make two nested layers, and then split the first one. */
  private static List<byte[]> keys() {
    List<byte[]> keys = new ArrayList<>();
    for (int slices = 1; slices <= 3; slices++) {
      keys.add(new byte[slices * Long.BYTES + 1]);
    }
    while (keys.size() < KEYS) {
      keys.add(new byte[] {(byte) keys.size()});
    }
    return keys;
  }
}
