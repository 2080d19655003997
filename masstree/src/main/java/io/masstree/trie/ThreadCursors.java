package io.masstree.trie;

import io.masstree.bordernode.Node;
import io.masstree.bordernode.OutOfLine;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * Where one thread starts its searches in one trie. That depends on the order in which its keys
 * have lately come. It extends its ring, so that the step of a run is one load nearer.
 */
final class ThreadCursors extends CursorRing {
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

  /** A key within this many entries of the last one is close to it. */
  private static final int CLOSE = 8;

  /** The first keys of a wide window are close to each other too, but never so many in a row. */
  private static final int CLOSE_KEYS_IN_A_RUN = 32;

  /** Kept out of the compiled {@link #seek}, which is then short enough to be inlined. */
  private static final BiFunction<ThreadCursors, byte[], Frame> SEEK_WITHOUT_RUNS =
      ThreadCursors::seekWithoutRuns;

  final Thread owner;

  /** The weak reference by which the trie holds these cursors. */
  final Hints.Slot slot;

  /** The stripe of the write gate that this thread had last. */
  WriteGate.@Nullable Stripe stripe;

  private Order order = Order.RANDOM;
  private int farKeys;

  /** The keys in a row that were close to the last. A new thread's first one counts as a run. */
  private int closeKeys = CLOSE_KEYS_IN_A_RUN - 1;

  /** Whether {@link #descentEnd} was put where the next key probably is. */
  private boolean isPlaced;

  ThreadCursors(Thread owner, Anchor anchor, LayerCache layerCache) {
    super(anchor, layerCache);
    this.owner = owner;
    this.slot = new Hints.Slot(this, owner.getId());
  }

  /** Returns whether the keys have lately been in no order that cursors can follow. */
  boolean areKeysRandom() {
    return order == Order.RANDOM;
  }

  /** Returns the value of {@code key}, or null. */
  @Nullable Object get(byte[] key) {
    Object next = stepToValue(key);
    return next != null ? next : lookUp(key);
  }

  private @Nullable Object lookUp(byte[] key) {
    if (order == Order.RANDOM && !isPlaced) {
      return descend(key);
    }
    Frame at = search(key);
    Object value = at.index >= 0 ? at.leaf().value(at.index) : null;
    return at.isCurrent() ? value : Descent.find(anchor, null, key, null);
  }

  /** Searches as a {@link Path} does, from the best start at hand. The frame may have no parent. */
  Frame seek(byte[] key) {
    Frame stepped = step(key);
    return stepped != null ? stepped : search(key);
  }

  private Frame search(byte[] key) {
    Frame found = order == Order.RUNS ? seekInRuns(key) : null;
    return found != null ? found : OutOfLine.call(SEEK_WITHOUT_RUNS, this, key);
  }

  private Frame seekWithoutRuns(byte[] key) {
    if (order == Order.RUNS) {
      followWindow();
    }
    return order == Order.WINDOW ? seekInWindow(key) : seekAtRandom(key);
  }

  private Frame seekInWindow(byte[] key) {
    PermanentCursor cursor = last();
    Frame end = cursor.end;
    Frame start = cursor.climb(key);
    int lastPosition = end.position();
    if (start == end && end.trySearchNode(key)) {
      farKeys = Math.max(0, farKeys - 1);
      countKey(Math.abs(end.position() - lastPosition) <= CLOSE);
      return end;
    }
    closeKeys = 0;
    boolean isNear = start != null && 2 * start.depth > end.depth;
    farKeys = isNear ? Math.max(0, farKeys - 1) : farKeys + 1;
    if (!isNear && farKeys > 1 && tryFollowStray(key)) {
      return descentEnd;
    }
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

  /** A stray with a neighbour was the start of a run, so the cursor moves there. */
  private boolean tryFollowStray(byte[] key) {
    int strayPosition = descentEnd.position();
    if (!descentEnd.trySeekInNode(key) || !descentEnd.isBeside(strayPosition)) {
      return false;
    }
    last().startAt(descentEnd);
    farKeys = 0;
    return true;
  }

  private Frame seekAtRandom(byte[] key) {
    boolean wasPlaced = isPlaced;
    isPlaced = false;
    if (!(wasPlaced && descentEnd.trySeekInNode(key))) {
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
      last().startAt(descentEnd);
      followWindow();
      countKey(true);
    }
  }

  private void countKey(boolean isClose) {
    closeKeys = isClose ? closeKeys + 1 : 0;
    if (closeKeys >= CLOSE_KEYS_IN_A_RUN) {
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
    expect(runs);
    closeKeys = 0;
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
