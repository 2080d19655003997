package io.masstree.trie;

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
 * <p>New cursors cost credit, which keys that come in turn earn. Without credit the keys are not in
 * runs: the ring shrinks to one cursor, and gives up the search.
 */
abstract sealed class CursorRing permits ThreadCursors {
  static final int MAX_CURSORS = 2048;

  /** The cursors tried for a key that comes out of turn. More would cost as much as a descent. */
  private static final int LOOKAHEAD = 8;

  /** A run's cursor is dropped after this many rounds without a key, and any other after one. */
  private static final int IDLE_ROUNDS = 4;

  private static final int HITS_PER_CURSOR = 3;

  /** So many runs crowd each other's nodes out of the processor's nearest caches. */
  private static final int MANY_CURSORS = 64;

  /** The next turns of so many runs are loaded together, so that their cache misses overlap. */
  private static final int PREFETCHED_TURNS = 16;

  /** A constant, so that it is linked with the class and not in some later, deep call. */
  private static final BiFunction<CursorRing, byte[], @Nullable Frame> SEEK_OUT_OF_TURN =
      CursorRing::seekOutOfTurn;

  final Anchor anchor;
  final LayerCache layerCache;
  final RunDetector turns = new RunDetector();

  /** Where the last search without a cursor ended. It has no parent. */
  final Frame descentEnd;

  /** The cursor of the last key. */
  private PermanentCursor last;

  /** The cursor that last missed its turn. If a stray took that, the runs go on from here. */
  private @Nullable PermanentCursor skipped;

  /** Dropped cursors, linked for reuse so that searches do not allocate. */
  private @Nullable PermanentCursor spare;

  private int size = 1;

  /** Whether the next key is expected at the last cursor again, and not at the one after it. */
  private boolean isRepeating = true;

  /** Whether the last key that came in turn was a step. If not, to try one would only cost time. */
  private boolean isAscending;

  /** Counts the keys that a cursor covered. */
  private int clock;

  private int creditedAt;
  private int credit;

  CursorRing(Anchor anchor, LayerCache layerCache) {
    this.anchor = anchor;
    this.layerCache = layerCache;
    this.descentEnd = new Frame(anchor);
    this.last = new PermanentCursor(anchor);
  }

  /** Returns the cursor of the last key. */
  final PermanentCursor last() {
    return last;
  }

  /** Starts anew with the last cursor, and with the credit for this many runs and some strays. */
  final void expect(int runs) {
    shrink();
    credit = (2 * runs + LOOKAHEAD) * HITS_PER_CURSOR;
    creditedAt = clock;
  }

  /** Returns the frame of the run whose turn it is, if the key is its next step, and else null. */
  final @Nullable Frame step(byte[] key) {
    PermanentCursor cursor = expected();
    Frame at = cursor.end;
    if (!isAscending || !at.tryStep(key)) {
      return null;
    }
    tookTurn(cursor);
    return at;
  }

  /** Like {@link #step} for a key that is present, and returns its value. */
  final @Nullable Object stepToValue(byte[] key) {
    PermanentCursor cursor = expected();
    Object value = isAscending ? cursor.end.stepToValue(key) : null;
    if (value != null) {
      tookTurn(cursor);
    }
    return value;
  }

  /** Searches from the cursor of the key's run. Returns null if the keys are not in runs. */
  final @Nullable Frame seekInRuns(byte[] key) {
    PermanentCursor cursor = expected();
    Frame at = cursor.end;
    int lastPosition = at.position();
    if (!at.trySeekInNode(key)) {
      return OutOfLine.call(SEEK_OUT_OF_TURN, this, key);
    }
    isAscending = at.position() == lastPosition + 1;
    tookTurn(cursor);
    return at;
  }

  private PermanentCursor expected() {
    return isRepeating ? last : last.next;
  }

  private void tookTurn(PermanentCursor cursor) {
    hit(cursor);
    if (size > MANY_CURSORS && clock % PREFETCHED_TURNS == 0) {
      descentEnd.consume(cursor.prefetchTurns(PREFETCHED_TURNS));
    }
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
  private @Nullable Frame seekOutOfTurn(byte[] key) {
    PermanentCursor expected = expected();
    if (expected.covers(key)) {
      hit(expected);
      return expected.resume(key);
    }
    credit = Math.min(MAX_CURSORS * HITS_PER_CURSOR, credit + clock - creditedAt);
    creditedAt = clock;
    PermanentCursor cursor = credit > 0 ? lookAround(key) : null;
    if (cursor != null) {
      isRepeating = cursor == last;
      skipped = cursor == skipped ? null : last.next;
      hit(cursor);
      return cursor.end;
    }
    // Looking ahead may have dropped the cursor that was expected.
    expected = expected();
    boolean isHeading = expected.isHeadingFor(key);
    Frame start = isHeading ? expected.climb(key) : null;
    if (start != null && expected.isStepFrom(start, key)) {
      return move(expected, start, key);
    }
    if (credit < HITS_PER_CURSOR || size == MAX_CURSORS) {
      shrink();
      return null;
    }
    Descent.find(anchor, layerCache, key, descentEnd);
    if (isHeading && start == null && expected.isBeside(descentEnd.node)) {
      // It had no path to climb, and takes one now.
      return move(expected, null, key);
    }
    // Runs that keep coming back to a new cursor have outgrown the ring's order.
    int runs = turns.observe(descentEnd.node);
    if (runs > 0) {
      expect(runs);
    }
    addAtDescentEnd();
    return descentEnd;
  }

  /** Returns a cursor near its turn that has found the key in its node, and drops idle ones. */
  private @Nullable PermanentCursor lookAround(byte[] key) {
    if (!isRepeating && tryOutOfTurn(last, key)) {
      return last;
    }
    if (skipped != null && tryOutOfTurn(skipped, key)) {
      return skipped;
    }
    PermanentCursor before = last;
    for (int tried = 0; tried < LOOKAHEAD && before.next != last; tried++) {
      PermanentCursor cursor = before.next;
      if (tryOutOfTurn(cursor, key)) {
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

  /**
   * Keys in a window find some cursor's node too, but not beside its last key. That costs credit.
   */
  private boolean tryOutOfTurn(PermanentCursor cursor, byte[] key) {
    int lastPosition = cursor.end.position();
    Frame found = cursor.seekInNode(key);
    if (found != null && !found.isBeside(lastPosition)) {
      credit -= HITS_PER_CURSOR;
    }
    return found != null;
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
    isAscending = false;
  }

  private Frame move(PermanentCursor cursor, @Nullable Frame start, byte[] key) {
    cursor.usedAt = clock;
    cursor.isOnRun = false;
    last = cursor;
    return cursor.resume(start, key);
  }

  private void addAtDescentEnd() {
    PermanentCursor cursor = spare;
    if (cursor == null) {
      cursor = new PermanentCursor(anchor);
    }
    cursor.startAt(descentEnd);
    spare = cursor == spare ? cursor.next : null;
    cursor.usedAt = clock;
    cursor.next = last.next;
    last.next = cursor;
    last = cursor;
    size++;
    credit -= HITS_PER_CURSOR;
    isRepeating = false;
  }
}
