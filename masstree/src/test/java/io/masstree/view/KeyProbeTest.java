package io.masstree.view;

import static io.masstree.view.Views.key;
import static io.masstree.view.Views.treeOf;
import static java.lang.Integer.signum;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.Masstree;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class KeyProbeTest {
  private static final String[] PIECES = {"\0", "\u007f", "\u0080", "1234567", "12345678abcdefgh"};

  private final Random random = new Random(1);

  @Test
  void comparesAndRemembersAsTheWholeKeyWould() {
    Masstree<String> tree = treeOf("");
    Cursor<String> cursor = tree.cursor();
    List<KeyProbe> probes = List.of(KeyProbe.of(cursor), new CopyingKeyProbe(cursor));
    for (int step = 0; step < 20_000; step++) {
      cursor.put(anyKey(), "");
      if (step % 10 != 0) {
        cursor.seekFloor(anyKey());
      }
      byte[] key = cursor.key();
      byte[] near = Arrays.copyOf(key, random.nextInt(key.length + 3));
      for (KeyProbe probe : probes) {
        for (byte[] other : List.of(key, near, anyKey())) {
          assertThat(signum(probe.compareKey(other)))
              .isEqualTo(signum(Arrays.compareUnsigned(key, other)));
        }
        probe.markKey();
      }
      tree.remove(step % 2 == 0 && key.length > 0 ? key : key("absent"));
      cursor.next();

      assertThat(probes).allSatisfy(probe -> assertThat(probe.markedKey()).isEqualTo(key));
    }
  }

  private byte[] anyKey() {
    StringBuilder text = new StringBuilder();
    random.ints(random.nextInt(7), 0, PIECES.length).forEach(piece -> text.append(PIECES[piece]));
    return key(text.toString());
  }
}
