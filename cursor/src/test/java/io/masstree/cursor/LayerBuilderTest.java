package io.masstree.cursor;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class LayerBuilderTest {
  @Test
  void everySizeBuildsTheLowestLayerThatHoldsIt() {
    int height = 0;
    int room = Layer.SHAPE.width();
    for (int size = 0; size <= 300; size++) {
      if (size > room) {
        height++;
        room *= Layer.SHAPE.width();
      }

      Layer layer = Layer.ofTens(size);

      assertThat(layer.values()).isEqualTo(IntStream.range(0, size).mapToObj(i -> 10 * i).toList());
      assertThat(layer.root().spansLayer()).isTrue();
      assertThat(InteriorNode.heightOf(layer.root())).isEqualTo(height);
    }
  }
}
