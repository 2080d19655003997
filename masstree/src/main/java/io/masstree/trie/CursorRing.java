package io.masstree.trie;

import io.masstree.bordernode.Node;
import io.masstree.bordernode.OutOfLine;
import io.masstree.cursor.Anchor;
import io.masstree.cursor.Frame;
import java.util.function.BiFunction;
import org.jspecify.annotations.Nullable;

/**
 * One thread's permanent cursors in one trie: one for each run of keys, in a ring in the order of
 * their turns. A key is first tried at the cursor whose turn it is, so any number of runs cost what
 * one does. A key that no cursor is near gets a new one, so a stray moves none.
 *
 * <p>New cursors cost credit, which hits earn. Without credit the ring shrinks to one cursor, which
 * follows keys within a window by climbing. If its climbs are long too, the keys are random: the
 * ring rests, and each search is a {@link Descent}. Two neighbouring keys wake it, and so do runs
 * that take turns.
 */
final class CursorRing {
  /** Benchmarks turn the cursors off to show what they gain and cost. */
  private static final boolean ENABLED = !"false".equals(System.getProperty("io.masstree.cursors"));

  static final int MAX_CURSORS = 2048;

  /** The cursors tried for a key that comes out of turn. More would cost as much as a descent. */
  private static final int LOOKAHEAD = 8;

  /** A run's cursor is dropped after this many rounds without a key, and any other after one. */
  private static final int IDLE_ROUNDS = 4;

  private static final int HITS_PER_CURSOR = 3;
  private static final int MISSES_BEFORE_REST = 4;

  /** A constant, so that it is linked with the class and not in some later, deep call. */
  private static final BiFunction<CursorRing, byte[], Frame> SEEK_OUT_OF_TURN =
      CursorRing::seekOutOfTurn;

  final Thread owner;

  /** The stripe of the write gate that this thread had last. */
  WriteGate.@Nullable Stripe stripe;

  /** Where the last search without a cursor ended. It has no parent. */
  final Frame arrival;

  final Shortcuts shortcuts;

  private final Anchor anchor;
  private final TurnDetector turns = new TurnDetector();

  /** The cursor of the last key. */
  private PermanentCursor last;

  /** The cursor that last missed its turn. If a stray took that, the runs go on from here. */
  private @Nullable PermanentCursor skipped;

  /** Dropped cursors, linked for reuse so that searches do not allocate. */
  private @Nullable PermanentCursor spare;

  private int size = 1;

  /** Whether the next key is expected at the last cursor again, and not at the one after it. */
  private boolean isRepeating = true;

  private boolean isResting = true;

  /** Whether {@link #arrival} was put where the next key probably is. */
  private boolean isPlaced;

  /** Counts the keys that a cursor covered. */
  private int clock;

  private int creditedAt;
  private int credit;
  private int misses;

  CursorRing(Thread owner, Anchor anchor, Shortcuts shortcuts) {
    this.owner = owner;
    this.anchor = anchor;
    this.shortcuts = shortcuts;
    this.arrival = new Frame(anchor);
    this.last = new PermanentCursor(anchor);
  }

  /** Returns whether the keys have lately been in no order that cursors can follow. */
  boolean isResting() {
    return isResting;
  }

  /** Returns the path with which the last search can go on. */
  Path path() {
    return last;
  }

  /** Searches as a {@link Path} does, from the best start at hand. The frame may have no parent. */
  Frame seek(byte[] key) {
    if (isResting) {
      return seekWithoutCursor(key);
    }
    PermanentCursor cursor = isRepeating ? last : last.next;
    Frame found = cursor.seekInNode(key);
    if (found == null) {
      return OutOfLine.call(SEEK_OUT_OF_TURN, this, key);
    }
    hit(cursor);
    return found;
  }

  private void hit(PermanentCursor cursor) {
    cursor.usedAt = ++clock;
    cursor.isOnRun = true;
    // Storing a reference costs a garbage-collector barrier.
    if (last != cursor) {
      last = cursor;
    }
  }

  /** Searches for a key that is not in the border node where it was expected. */
  private Frame seekOutOfTurn(byte[] key) {
    PermanentCursor expected = isRepeating ? last : last.next;
    if (expected.covers(key)) {
      hit(expected);
      return expected.resume(key);
    }
    PermanentCursor cursor = lookAround(key);
    if (cursor != null) {
      isRepeating = cursor == last;
      // A hit further on may be luck, and earns no credit.
      creditedAt += isRepeating ? 0 : 1;
      skipped = cursor == skipped ? null : last.next;
      hit(cursor);
      return cursor.end;
    }
    if (clock != creditedAt) {
      credit = Math.min(MAX_CURSORS * HITS_PER_CURSOR, credit + Math.max(0, clock - creditedAt));
      creditedAt = clock;
      misses = 0;
    }
    // Looking ahead may have dropped the cursor that was expected.
    expected = isRepeating ? last : last.next;
    boolean isHeading = expected.isHeadingFor(key);
    Frame start = isHeading ? expected.climb(key) : null;
    if (start != null && expected.isStepFrom(start, key)) {
      return move(expected, start, key);
    }
    if (credit < HITS_PER_CURSOR || size == MAX_CURSORS) {
      return seekInWindow(key);
    }
    Descent.find(anchor, shortcuts, key, arrival);
    if (isHeading && start == null && expected.isBeside(arrival.node)) {
      // It had no path to climb, and takes one now.
      return move(expected, null, key);
    }
    // Runs that keep coming back to a new cursor have outgrown the ring's order.
    wakeIfInTurns(arrival.node);
    addAtArrival();
    return arrival;
  }

  /** Returns a cursor near its turn that has found the key in its node, and drops idle ones. */
  private @Nullable PermanentCursor lookAround(byte[] key) {
    if (!isRepeating && last.seekInNode(key) != null) {
      return last;
    }
    if (skipped != null && skipped.seekInNode(key) != null) {
      return skipped;
    }
    PermanentCursor before = last;
    for (int tried = 0; tried < LOOKAHEAD && before.next != last; tried++) {
      PermanentCursor cursor = before.next;
      if (cursor.seekInNode(key) != null) {
        return cursor;
      }
      if (clock - cursor.usedAt > (cursor.isOnRun ? IDLE_ROUNDS : 1) * (size + LOOKAHEAD)) {
        dropAfter(before);
      } else {
        before = cursor;
      }
    }
    return null;
  }

  @SuppressWarnings("NullAway") // The list of spares ends in null.
  private void dropAfter(PermanentCursor before) {
    PermanentCursor cursor = before.next;
    before.next = cursor.next;
    cursor.next = spare;
    spare = cursor;
    skipped = skipped == cursor ? null : skipped;
    size--;
  }

  private void shrink() {
    while (size > 1) {
      dropAfter(last);
    }
    isRepeating = true;
  }

  private Frame move(PermanentCursor cursor, @Nullable Frame start, byte[] key) {
    cursor.usedAt = clock;
    cursor.isOnRun = false;
    last = cursor;
    return cursor.resume(start, key);
  }

  private void addAtArrival() {
    PermanentCursor cursor = spare;
    if (cursor == null) {
      cursor = new PermanentCursor(anchor);
    }
    cursor.startAt(arrival);
    spare = cursor == spare ? cursor.next : null;
    cursor.usedAt = clock;
    cursor.next = last.next;
    last.next = cursor;
    last = cursor;
    size++;
    credit -= HITS_PER_CURSOR;
    isRepeating = false;
  }

  /** Follows the keys with one cursor, for as long as its climbs spare most of a search. */
  private Frame seekInWindow(byte[] key) {
    shrink();
    // Hits in a window are luck, and more cursors would not make more of them.
    credit = 0;
    Frame start = last.climb(key);
    boolean isNear = start != null && 2 * start.depth > last.end.depth;
    misses = isNear ? Math.max(0, misses - 1) : misses + 1;
    isResting = misses > MISSES_BEFORE_REST;
    Frame found = arrival;
    if (isNear || (misses > 1 && !isResting)) {
      found = move(last, start, key);
    } else {
      // One far key may be a stray, which leaves the cursor where it is.
      Descent.find(anchor, shortcuts, key, arrival);
    }
    wakeIfInTurns(found.node);
    return found;
  }

  private Frame seekWithoutCursor(byte[] key) {
    Node lastNode = arrival.node;
    int lastPosition = arrival.position();
    if (isPlaced) {
      isPlaced = false;
      if (arrival.node.covers(key) && arrival.trySeekInNode(key)) {
        return arrival;
      }
    }
    Descent.find(anchor, shortcuts, key, arrival);
    if (ENABLED) {
      wakeIfInTurns(arrival.node);
      wakeIfBeside(lastNode, lastPosition);
    }
    return arrival;
  }

  private void wakeIfBeside(Node node, int position) {
    if (arrival.node == node && Math.abs(arrival.position() - position) <= 1) {
      last.startAt(arrival);
      wake(LOOKAHEAD);
    }
  }

  private void wakeIfInTurns(Node leaf) {
    int runs = turns.observe(leaf);
    if (runs > 0) {
      shrink();
      wake(2 * runs + LOOKAHEAD);
    }
  }

  private void wake(int cursors) {
    credit = cursors * HITS_PER_CURSOR;
    misses = 0;
    isResting = false;
  }

  /** Makes the next search of a resting ring start at an entry that a search has reached. */
  void placeAt(Node leaf, int index) {
    int version = leaf.stableVersion();
    if (isResting && !Node.isObsolete(version)) {
      Node lastNode = arrival.node;
      int lastPosition = arrival.position();
      arrival.moveTo(leaf, version, index);
      if (ENABLED) {
        wakeIfBeside(lastNode, lastPosition);
      }
      arrival.index = index - 1;
      isPlaced = isResting;
    }
  }
}
