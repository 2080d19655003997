package io.masstree.view;

import static io.masstree.view.Views.key;
import static io.masstree.view.Views.keysOf;
import static io.masstree.view.Views.text;
import static io.masstree.view.Views.treeOf;
import static org.assertj.core.api.Assertions.assertThat;

import com.google.common.reflect.Reflection;
import io.masstree.Cursor;
import io.masstree.Masstree;
import java.util.Comparator;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.TreeSet;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.Test;

class PrefixesTest {
  private static final String FF = "\u00ff";
  private static final String[] PIECES = {"\0", "a", "\u007f", "\u0080", FF, "1234567", "12345678"};

  @Test
  void prefixesThatAreEmptyOrEndInTheGreatestByteAreScannedExactly() {
    Masstree<String> tree = treeOf("", "a", "a" + FF, "a" + FF + FF, "b", FF, FF + FF, FF + FF + 0);

    assertThat(keysOf(tree.prefix(key("")))).isEqualTo(keysOf(tree)).hasSize(8);
    assertThat(keysOf(tree.prefix(key("a" + FF)))).containsExactly("a" + FF, "a" + FF + FF);
    assertThat(keysOf(tree.prefix(key(FF + FF)))).containsExactly(FF + FF, FF + FF + 0);
    assertThat(tree.removePrefix(key("a" + FF))).isEqualTo(2);
    assertThat(tree.removePrefix(key(FF + FF))).isEqualTo(2);
    assertThat(keysOf(tree)).containsExactly("", "a", "b", FF);
    assertThat(tree.removePrefix(key(""))).isEqualTo(4);
  }

  @Test
  void aPrefixThatEndsInsideASliceASuffixOrASharedRunFindsOnlyStoredKeys() {
    String run = "a run of several slices that many keys share/";
    String lone = "zzzzzzzz and a suffix that no other key has";
    Masstree<String> tree = treeOf(lone);
    for (int i = 0; i < 200; i++) {
      tree.put(key(run + i), "");
    }
    List<String> all = keysOf(tree);

    for (String whole : List.of(run + 199, lone)) {
      for (int length = 0; length <= whole.length(); length++) {
        for (String last : List.of("", "\0", "~")) {
          String prefix = whole.substring(0, length) + last;
          assertThat(keysOf(tree.prefix(key(prefix)))).isEqualTo(startingWith(prefix, all));
        }
      }
    }
  }

  @Test
  void prefixOperationsAgreeWithASearchOfEveryKey() {
    Random random = new Random(1);
    Masstree<String> tree = Masstree.create();
    TreeSet<String> model = new TreeSet<>();
    for (int step = 0; step < 5_000; step++) {
      String added = anyKey(random, 1 + random.nextInt(5));
      tree.put(key(added), added);
      model.add(added);

      String probe = anyKey(random, 6);
      Map.Entry<byte[], String> longest = tree.longestPrefixOf(key(probe));
      assertThat(longest == null ? null : text(longest.getKey()))
          .isEqualTo(longest == null ? null : longest.getValue())
          .isEqualTo(
              model.stream().filter(probe::startsWith).max(Comparator.naturalOrder()).orElse(null));

      String prefix = probe.substring(0, 1 + random.nextInt(probe.length()));
      List<String> matches = startingWith(prefix, List.copyOf(model));
      assertThat(tree.countPrefix(key(prefix))).isEqualTo(matches.size());
      if (step % 20 == 0) {
        assertThat(tree.removePrefix(key(prefix))).isEqualTo(matches.size());
        matches.forEach(model::remove);
      }
    }
    assertThat(keysOf(tree)).isEqualTo(List.copyOf(model));
  }

  @Test
  void theLongestPrefixMayBeEmptyOrTheKeyItselfOrOfAnOversizedKey() {
    Masstree<String> tree = treeOf("", "ab");

    assertThat(tree.longestPrefixOf(key("b")).getValue()).isEmpty();
    assertThat(tree.longestPrefixOf(key("ab")).getValue()).isEqualTo("ab");
    assertThat(tree.longestPrefixOf(key("ab".repeat(40_000))).getValue()).isEqualTo("ab");
    assertThat(tree.prefix(key("a")).longestPrefixOf(key("b"))).isNull();
  }

  @Test
  void theLongestPrefixTakesOneSeekPerBranchNotPerByte() {
    String stem = "a".repeat(1_000);
    Cursor<String> cursor = treeOf("a", stem + "b", stem + "m" + stem + "b").cursor();
    AtomicInteger seeks = new AtomicInteger();
    Cursor<?> counting =
        Reflection.newProxy(
            Cursor.class,
            (proxy, method, arguments) -> {
              seeks.addAndGet(method.getName().startsWith("seek") ? 1 : 0);
              return method.invoke(cursor, arguments);
            });

    assertThat(Prefixes.longest(counting, key(stem + "m" + stem + "m")).getValue()).isEqualTo("a");
    assertThat(seeks).hasValue(3);
  }

  private static List<String> startingWith(String prefix, List<String> keys) {
    return keys.stream().filter(key -> key.startsWith(prefix)).toList();
  }

  private static String anyKey(Random random, int pieces) {
    StringBuilder key = new StringBuilder();
    random.ints(pieces, 0, PIECES.length).forEach(piece -> key.append(PIECES[piece]));
    return key.toString();
  }
}
