package io.masstree.trie;

import io.masstree.bordernode.Node;
import io.masstree.bordernode.OutOfLine;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where one thread starts its searches in one trie. That depends on the order in which its keys
 * have lately come, and each order has a search that pays nothing for the others.
 */
final class ThreadCursors {
  private enum Order {
    /** Sorted runs, which may take turns. Each has a cursor in the {@link CursorRing}. */
    RUNS,
    /** Keys near each other, in no order. One cursor follows them by climbing. */
    WINDOW,
    /** No order that a cursor can follow. Each search is a {@link Descent}. */
    RANDOM
  }

  /** Benchmarks turn the cursors off to show what they gain and cost. */
  private static final boolean ENABLED = !"false".equals(System.getProperty("io.masstree.cursors"));

  /** A window is given up when far keys outnumber near ones by this many. */
  private static final int MAX_FAR_KEYS = 4;

  /** In a window one key often lands beside the last by chance, but seldom so many in a row. */
  private static final int NEIGHBOURS_IN_A_RUN = 3;

  /** Kept out of the compiled {@link #seek}, which is then short enough to be inlined. */
  private static final BiFunction<ThreadCursors, byte[], Frame> SEEK_WITHOUT_RUNS =
      ThreadCursors::seekWithoutRuns;

  final Thread owner;

  /** The stripe of the write gate that this thread had last. */
  WriteGate.@Nullable Stripe stripe;

  /** Where the last search without a cursor ended. It has no parent. */
  final Frame descentEnd;

  final LayerCache layerCache;

  private final Anchor anchor;
  private final CursorRing ring;
  private final RunDetector turns = new RunDetector();

  private Order order = Order.RANDOM;
  private int farKeys;

  /** The keys in a row that landed beside the last. A new thread's first one counts as a run. */
  private int neighbours = NEIGHBOURS_IN_A_RUN - 1;

  /** Whether {@link #descentEnd} was put where the next key probably is. */
  private boolean isPlaced;

  ThreadCursors(Thread owner, Anchor anchor, LayerCache layerCache) {
    this.owner = owner;
    this.anchor = anchor;
    this.layerCache = layerCache;
    this.descentEnd = new Frame(anchor);
    this.ring = new CursorRing(anchor, layerCache, descentEnd, turns);
  }

  /** Returns whether the keys have lately been in no order that cursors can follow. */
  boolean areKeysRandom() {
    return order == Order.RANDOM;
  }

  /** Returns the path with which the last search can go on. */
  Path path() {
    return ring.last();
  }

  /** Returns the value of {@code key}, or null. */
  @Nullable Object get(byte[] key) {
    if (order == Order.RANDOM && !isPlaced) {
      return descend(key);
    }
    Frame at = seek(key);
    Object value = at.index >= 0 ? at.leaf().value(at.index) : null;
    return at.isCurrent() ? value : Descent.find(anchor, null, key, null);
  }

  /** Searches as a {@link Path} does, from the best start at hand. The frame may have no parent. */
  Frame seek(byte[] key) {
    Frame found = order == Order.RUNS ? ring.seek(key) : null;
    return found != null ? found : OutOfLine.call(SEEK_WITHOUT_RUNS, this, key);
  }

  private Frame seekWithoutRuns(byte[] key) {
    if (order == Order.RUNS) {
      followWindow();
    }
    return order == Order.WINDOW ? seekInWindow(key) : seekAtRandom(key);
  }

  private Frame seekInWindow(byte[] key) {
    PermanentCursor cursor = ring.last();
    Frame end = cursor.end;
    Frame start = cursor.climb(key);
    int lastPosition = end.position();
    if (start == end && end.trySearchNode(key)) {
      farKeys = Math.max(0, farKeys - 1);
      countNeighbour(end.isBeside(lastPosition));
      return end;
    }
    neighbours = 0;
    boolean isNear = start != null && 2 * start.depth > end.depth;
    farKeys = isNear ? Math.max(0, farKeys - 1) : farKeys + 1;
    Frame found = descentEnd;
    if (isNear || (farKeys > 1 && farKeys <= MAX_FAR_KEYS)) {
      found = cursor.resume(start, key);
    } else {
      // One far key may be a stray, which leaves the cursor where it is.
      Descent.find(anchor, layerCache, key, descentEnd);
      order = farKeys > MAX_FAR_KEYS ? Order.RANDOM : Order.WINDOW;
    }
    watchForTurns(found.node);
    return found;
  }

  private Frame seekAtRandom(byte[] key) {
    boolean wasPlaced = isPlaced;
    isPlaced = false;
    if (!(wasPlaced && descentEnd.node.covers(key) && descentEnd.trySeekInNode(key))) {
      descend(key);
    }
    return descentEnd;
  }

  /** Returns the value that a search without a cursor finds, and watches for order in the keys. */
  private @Nullable Object descend(byte[] key) {
    Node lastNode = descentEnd.node;
    int lastPosition = descentEnd.position();
    Object value = Descent.find(anchor, layerCache, key, descentEnd);
    if (ENABLED) {
      watchForNeighbours(lastNode, lastPosition);
      watchForTurns(descentEnd.node);
    }
    return value;
  }

  private void watchForNeighbours(Node lastNode, int lastPosition) {
    if (descentEnd.node == lastNode && descentEnd.isBeside(lastPosition)) {
      ring.last().startAt(descentEnd);
      followWindow();
      countNeighbour(true);
    }
  }

  private void countNeighbour(boolean isNeighbour) {
    neighbours = isNeighbour ? neighbours + 1 : 0;
    if (neighbours >= NEIGHBOURS_IN_A_RUN) {
      followRuns(1);
    }
  }

  private void followWindow() {
    farKeys = 0;
    order = Order.WINDOW;
  }

  private void watchForTurns(Node leaf) {
    int runs = turns.observe(leaf);
    if (runs > 0) {
      followRuns(runs);
    }
  }

  private void followRuns(int runs) {
    ring.expect(runs);
    neighbours = 0;
    order = Order.RUNS;
  }

  /** Makes the next search for a random key start at an entry that a batch has reached. */
  void placeAt(Node leaf, int index) {
    int version = leaf.stableVersion();
    if (areKeysRandom() && !Node.isObsolete(version)) {
      Node lastNode = descentEnd.node;
      int lastPosition = descentEnd.position();
      descentEnd.moveTo(leaf, version, index);
      if (ENABLED) {
        watchForNeighbours(lastNode, lastPosition);
      }
      descentEnd.index = index - 1;
      isPlaced = areKeysRandom();
    }
  }
}
