package io.masstree.persistence.commit;

import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.page.MapSettings;
import org.junit.jupiter.api.Test;

class CommitTest {
  @Test
  void aWriteThatWouldPassTheLimitOfABatchIsRefusedWithBothSizes() {
    MapSlot slot = new MapSlot("m", MapSettings.DEFAULT, Contents.empty(false));
    Write mebibyte = Write.put(slot, new byte[0], new byte[(1 << 20) - 7]);
    Commit commit = new Commit();
    for (int i = 0; i < 1023; i++) {
      commit.add(mebibyte);
    }

    assertThatIllegalArgumentException()
        .isThrownBy(() -> commit.add(mebibyte))
        .withMessage("a batch of 1073741832 bytes is over the limit of 1073741824 bytes");
    commit.add(Write.put(slot, new byte[0], new byte[(1 << 20) - 15]));
  }
}
