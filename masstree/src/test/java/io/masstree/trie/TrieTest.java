package io.masstree.trie;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import org.objectweb.asm.ClassReader;
import org.objectweb.asm.commons.CodeSizeEvaluator;
import org.objectweb.asm.tree.ClassNode;

class TrieTest {
  /** HotSpot's default for {@code FreqInlineSize}. */
  private static final int LONGEST_INLINED_METHOD = 325;

  @Test
  void writeThatHoldsLocksIsTooLongToShareItsCallersFrame() throws IOException {
    ClassNode trie = new ClassNode();
    new ClassReader(Trie.class.getName()).accept(trie, 0);
    CodeSizeEvaluator size = new CodeSizeEvaluator(null);

    trie.methods.stream()
        .filter(method -> method.name.equals("exchange"))
        .forEach(method -> method.accept(size));

    assertThat(size.getMinSize()).isGreaterThan(LONGEST_INLINED_METHOD);
  }
}
