package io.masstree.bordernode;

import static io.masstree.bordernode.Leaves.bytes;
import static io.masstree.bordernode.Leaves.sliceOf;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** What every node has: a range and a version. */
class NodeTest {
  private static final String PREFIX = "8 bytes!";

  private final Node node =
      BorderNode.empty(new Generation(), bytes(PREFIX), sliceOf("c"), sliceOf("f") - 1);

  @Test
  void coversOnlyKeysOfItsLayerBetweenItsFences() {
    assertThat(Stream.of("c", "c\0", "e" + "\377".repeat(20)))
        .allMatch(rest -> node.covers(bytes(PREFIX + rest)));
    assertThat(Stream.of("", "d", PREFIX, PREFIX + "b\377", PREFIX + "f", "8 bytes?d"))
        .noneMatch(key -> node.covers(bytes(key)));
  }

  @Test
  void isWithinARangeOnlyIfEveryKeyThatItCoversIs() {
    assertThat(node.isWithin(bytes(PREFIX + "c"), bytes(PREFIX + "f"))).isTrue();
    assertThat(node.isWithin(bytes(""), null)).isTrue();
    assertThat(node.isWithin(bytes(PREFIX + "c\0"), null)).isFalse();
    assertThat(node.isWithin(bytes(""), bytes(PREFIX + "e" + "\377".repeat(20)))).isFalse();
  }

  @Test
  void lockExcludesWritersAndInvalidatesReaders() {
    int seen = node.stableVersion();
    assertThat(node.isStill(seen)).isTrue();

    assertThat(node.tryLock(seen)).isTrue();
    assertThat(node.tryLock(seen)).isFalse();
    assertThat(node.isStill(seen)).isFalse();

    int next = Versioned.after(seen);
    node.unlock(next);
    assertThat(node.stableVersion()).isEqualTo(next);
    assertThat(node.isStill(seen)).isFalse();
    assertThat(node.tryLock(seen)).isFalse();
  }
}
