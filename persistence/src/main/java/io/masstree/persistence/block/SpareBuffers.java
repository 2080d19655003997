package io.masstree.persistence.block;

import java.util.concurrent.atomic.AtomicReferenceArray;
import org.jspecify.annotations.Nullable;

/**
 * A few buffers for blocks on their way from a file. One that was just used is still in the
 * processor's cache, which a new array never is. No thread keeps one, since there may be millions.
 */
final class SpareBuffers {
  static final int BYTES = 16 << 10;

  private static final int SLOTS = 16;

  /** Keeps the slots in cache lines of their own. */
  private static final int SPACING = 16;

  private static final AtomicReferenceArray<byte @Nullable []> SPARE =
      new AtomicReferenceArray<>(SLOTS * SPACING);

  private SpareBuffers() {}

  /** Returns a buffer of {@link #BYTES} that nobody else has. It need not come back. */
  static byte[] take() {
    byte[] spare = SPARE.getAndSet(slot(), null);
    return spare != null ? spare : new byte[BYTES];
  }

  static void giveBack(byte[] buffer) {
    SPARE.setRelease(slot(), buffer);
  }

  private static int slot() {
    return ((int) Thread.currentThread().getId() & (SLOTS - 1)) * SPACING;
  }
}
