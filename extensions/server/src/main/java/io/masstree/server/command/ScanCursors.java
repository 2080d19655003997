package io.masstree.server.command;

import java.security.SecureRandom;
import java.util.LinkedHashMap;
import java.util.Map;

/**
 * The keys at which unfinished scans go on. Clients take a cursor for a number, so the key stays
 * here, where any connection of a pool finds it.
 *
 * <p>A scan keeps only its last two cursors: enough to repeat a call whose reply was lost, and too
 * few to push other scans out. Numbers are random, so that one from before a restart is refused.
 */
final class ScanCursors {
  static final long MAX_BYTES = 16 << 20;
  private static final int ENTRY_OVERHEAD = 128;

  /** JavaScript's numbers are exact below this. */
  private static final long NUMBERS = 1L << 53;

  private static final class Position {
    final byte[] key;
    final long previous;

    Position(byte[] key, long previous) {
      this.key = key;
      this.previous = previous;
    }
  }

  /** The oldest first. */
  private final Map<Long, Position> positions = new LinkedHashMap<>();

  private final SecureRandom random = new SecureRandom();
  private long bytes;

  /** Returns the key at which a cursor stands. */
  synchronized byte[] resume(long cursor) {
    Position position = positions.get(cursor);
    if (position == null) {
      throw new CommandError("ERR invalid cursor: it is unknown or has expired; start again at 0");
    }
    forget(position.previous);
    return position.key;
  }

  /** Returns a new cursor at {@code key}, for a scan that came from {@code previous}. */
  synchronized long suspend(long previous, byte[] key) {
    long cursor;
    do {
      cursor = random.nextLong(1, NUMBERS);
    } while (positions.putIfAbsent(cursor, new Position(key, previous)) != null);
    bytes += key.length + ENTRY_OVERHEAD;
    while (bytes > MAX_BYTES) {
      forget(positions.keySet().iterator().next());
    }
    return cursor;
  }

  private void forget(long cursor) {
    Position position = positions.remove(cursor);
    if (position != null) {
      bytes -= position.key.length + ENTRY_OVERHEAD;
    }
  }
}
