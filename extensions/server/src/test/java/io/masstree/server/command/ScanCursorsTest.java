package io.masstree.server.command;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import org.junit.jupiter.api.Test;

class ScanCursorsTest {
  private static final byte[] LONG_KEY = new byte[60_000];
  private static final long ENOUGH_TO_FILL = ScanCursors.MAX_BYTES / LONG_KEY.length + 1;

  private final ScanCursors cursors = new ScanCursors();

  @Test
  void aLongScanPushesNoOtherOutAndCanRepeatItsLastCall() {
    long paused = cursors.suspend(0, new byte[] {7});
    long last = 0;
    long next = cursors.suspend(0, LONG_KEY);
    for (int i = 0; i < 2 * ENOUGH_TO_FILL; i++) {
      last = next;
      next = cursors.suspend(last, cursors.resume(last));
    }

    assertThat(cursors.resume(paused)).containsExactly(7);
    assertThat(cursors.resume(last)).isSameAs(LONG_KEY);
    assertThat(next).isBetween(1L, 1L << 53);
  }

  @Test
  void abandonedScansAreForgottenOldestFirst() {
    long oldest = cursors.suspend(0, LONG_KEY);
    for (int i = 0; i < ENOUGH_TO_FILL; i++) {
      cursors.suspend(0, LONG_KEY);
    }

    assertThatThrownBy(() -> cursors.resume(oldest)).hasMessageContaining("expired");
  }
}
