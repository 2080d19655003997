package io.masstree.persistence.io;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.util.concurrent.ThreadLocalRandom;
import org.jspecify.annotations.Nullable;

/**
 * The note by which a writer names itself in the lock file. It outlives a lock that POSIX dropped.
 *
 * @param pid the writer's process
 * @param opening a random number, which tells one open of a store from the next
 * @param started what tells the process from others that had or will have its id
 * @param lockFile the identity of the file that the note was written to, which a copy lacks
 */
record Owner(long pid, long opening, String started, String lockFile) {
  private static final int TEXT_AT = Integer.BYTES + 2 * Long.BYTES;

  static Owner thisProcess(Object lockFile) {
    long pid = Processes.ownPid();
    String started = Processes.started(pid);
    long opening = ThreadLocalRandom.current().nextLong();
    return new Owner(pid, opening, started == null ? "" : started, lockFile.toString());
  }

  /** Returns the owner that a note names, or null if it is empty or torn. */
  static @Nullable Owner decode(byte[] note) {
    ByteBuffer in = ByteBuffer.wrap(note);
    if (note.length < TEXT_AT || in.getInt() != checksum(note)) {
      return null;
    }
    String text = new String(note, TEXT_AT, note.length - TEXT_AT, UTF_8);
    int gap = text.indexOf('\n');
    return gap < 0
        ? null
        : new Owner(in.getLong(), in.getLong(), text.substring(0, gap), text.substring(gap + 1));
  }

  byte[] encode() {
    byte[] text = String.join("\n", started, lockFile).getBytes(UTF_8);
    ByteBuffer out = ByteBuffer.allocate(TEXT_AT + text.length);
    out.putInt(0).putLong(pid).putLong(opening).put(text);
    return out.putInt(0, checksum(out.array())).array();
  }

  private static int checksum(byte[] note) {
    return Checksums.of(note, Integer.BYTES, note.length - Integer.BYTES);
  }

  /**
   * Returns whether this owner still has the store open, for a caller who holds the writer's lock
   * on {@code file}. That rules out this process, since the JDK keeps a table of its locks.
   */
  boolean isStillWriting(Object file) {
    return lockFile.equals(file.toString())
        && pid != Processes.ownPid()
        && started.equals(Processes.started(pid))
        && Processes.mayWriteTo(pid, file);
  }
}
