package io.masstree;

import static io.masstree.SampleKeys.concat;
import static io.masstree.SampleKeys.hex;
import static io.masstree.SampleKeys.number;
import static io.masstree.SampleKeys.repeat;
import static io.masstree.SampleKeys.text;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Shape;
import io.masstree.trie.Depth;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.concurrent.FutureTask;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedClass;
import org.junit.jupiter.params.provider.MethodSource;

/** The keys and prefixes that ordered maps are known to get wrong. */
@ParameterizedClass
@MethodSource(Trees.SHAPES)
class AwkwardKeysTest {
  private static final int SMALL_STACK_BYTES = 256 * 1024;

  private final Shape shape;
  private final ModelledTree subject;

  AwkwardKeysTest(Shape shape) {
    this.shape = shape;
    this.subject = new ModelledTree(shape);
  }

  @Test
  void orderIsUnsignedInEveryByteOfASlice() {
    List<byte[]> stored = new ArrayList<>();
    List<byte[]> bounds = new ArrayList<>();
    for (int position = 0; position < 24; position++) {
      for (int edge : new int[] {0x00, 0x7E, 0x7F, 0x80, 0x81, 0xFF}) {
        byte[] key = repeat(0x7F, 24);
        key[position] = (byte) edge;
        stored.add(key);
        bounds.add(Arrays.copyOf(key, position + 1));
      }
    }
    shuffled(stored).forEach(subject::put);

    stored.forEach(subject::seek);
    bounds.forEach(subject::seek);
    subject.check();
  }

  @Test
  void trailingZeroMakesAnotherKey() {
    for (int length = 0; length <= 25; length++) {
      subject.put(repeat('a', length));
      subject.get(concat(repeat('a', length), hex("00")));
      subject.put(concat(repeat('a', length), hex("00")));
    }

    assertThat(subject.tree.size()).isEqualTo(52);
    subject.check();
  }

  @Test
  void keysOfOneRepeatedByteDifferByLength() {
    for (int filler : new int[] {0x00, 0xFF}) {
      List<byte[]> keys = IntStream.rangeClosed(0, 17).mapToObj(n -> repeat(filler, n)).toList();
      shuffled(keys).forEach(subject::put);
      assertThat(subject.tree.size()).isEqualTo(18);

      for (byte[] key : shuffled(keys)) {
        subject.remove(key);
        keys.forEach(subject::seek);
        subject.check();
      }
    }
  }

  @Test
  void emptyKeyAndEmptyValueAreStored() {
    byte[] empty = {};
    Masstree<byte[]> tree = Trees.of(shape);
    tree.put(hex("00"), hex("01"));
    tree.put(empty, empty);
    Cursor<byte[]> cursor = tree.cursor();

    assertThat(tree.get(empty)).isEmpty();
    assertThat(cursor.seekLower(hex("00"))).isTrue();
    assertThat(cursor.key()).isEmpty();
    assertThat(cursor.value()).isEmpty();
    assertThat(tree.remove(empty)).isEmpty();
    assertThat(tree.get(empty)).isNull();
    Trees.check(tree);
  }

  @Test
  void prefixesThatAreEmptyOrEndInFfAreScannedRightly() {
    Stream.of("", "61", "61fe", "61ff", "61ff00", "61ffff", "62", "6200", "ff", "fffe", "ffff")
        .map(SampleKeys::hex)
        .flatMap(key -> Stream.of(key, concat(key, repeat(0xFF, 9)), concat(key, repeat(0, 9))))
        .forEach(subject::put);

    Stream.of("", "61ff", "ffff", "ff".repeat(8)).map(SampleKeys::hex).forEach(this::checkPrefix);
    subject.check();
  }

  @Test
  void prefixThatEndsInsideASliceASuffixOrASharedRunFindsOnlyStoredKeys() {
    byte[] lone = text("one key alone keeps all of this as a suffix");
    byte[] run = text("many keys share these four slices");
    subject.put(lone);
    IntStream.range(0, 100).forEach(i -> subject.put(concat(run, text("/" + i))));
    assertThat(subject.tree.stats().layers()).isEqualTo(2);

    for (byte[] key : List.of(lone, concat(run, text("/42")))) {
      for (int length = 1; length <= key.length + 1; length++) {
        for (int offBy = -1; offBy <= 1; offBy++) {
          byte[] prefix = Arrays.copyOf(key, length);
          prefix[length - 1] += (byte) offBy;
          checkPrefix(prefix);
        }
      }
    }
    subject.check();
  }

  @Test
  void keysThatShare65000BytesWorkOnASmallStack() throws Exception {
    byte[] shared = repeat('k', 65_000);
    byte[] longest = Arrays.copyOf(shared, OrderedMap.MAX_KEY_LENGTH);

    exerciseOnSmallStack(List.of(longest, concat(shared, text("a")), concat(shared, text("b"))));
  }

  @Test
  void nodesFullOfTheLongestKeysWork() {
    for (int i = 0; i < 300; i++) {
      subject.put(Arrays.copyOf(concat(number(i % 15), number(i)), OrderedMap.MAX_KEY_LENGTH));
    }
    subject.check();
    subject.removeRun(number(2), 250);
    subject.check();
  }

  @Test
  void eightThousandKeysEachAPrefixOfTheNextWorkOnASmallStack() throws Exception {
    Depth depth =
        exerciseOnSmallStack(IntStream.rangeClosed(1, 8000).mapToObj(n -> repeat('k', n)).toList());

    assertThat(depth.layers()).isGreaterThan(900);
  }

  /** Takes ascending keys through every operation that could recurse, and returns their depth. */
  private Depth exerciseOnSmallStack(List<byte[]> keys) throws Exception {
    FutureTask<Masstree<Integer>> task = new FutureTask<>(() -> exercise(keys));
    new Thread(null, task, "small stack", SMALL_STACK_BYTES).start();
    return Depth.of(task.get());
  }

  private Masstree<Integer> exercise(List<byte[]> keys) {
    NavigableMap<byte[], Integer> model = Trees.model(keys);
    Masstree.Builder<Integer> builder = Trees.builder(shape);
    model.forEach(builder::add);
    Masstree<Integer> built = builder.build();
    Masstree<Integer> tree = Trees.of(shape, model);
    Snapshot<Integer> full = tree.snapshot();
    assertThat(full.stats().entries()).isEqualTo(keys.size());
    assertThat(full.diff(built.snapshot())).isEmpty();

    model.descendingMap().forEach((key, value) -> assertThat(tree.remove(key)).isEqualTo(value));
    Trees.check(tree, Trees.model());
    assertThat(built.removeRange(keys.get(1), null)).isEqualTo(keys.size() - 1);
    Trees.check(built, model.headMap(keys.get(0), true));
    Trees.check(full, model);
    return full.fork();
  }

  private void checkPrefix(byte[] prefix) {
    String digits = SampleKeys.toHex(prefix);
    List<String> expected =
        subject.model.keySet().stream()
            .map(SampleKeys::toHex)
            .filter(key -> key.startsWith(digits))
            .toList();
    List<String> up = new ArrayList<>();
    for (Cursor<Integer> cursor = subject.tree.prefix(prefix).cursor(); cursor.next(); ) {
      up.add(SampleKeys.toHex(cursor.key()));
    }
    List<String> down = new ArrayList<>();
    for (Cursor<Integer> cursor = subject.tree.prefix(prefix).cursor(); cursor.previous(); ) {
      down.add(0, SampleKeys.toHex(cursor.key()));
    }
    assertThat(up).as("prefix %s", digits).isEqualTo(expected).isEqualTo(down);
    subject.get(prefix);

    Masstree<Integer> fork = subject.tree.fork();
    assertThat(fork.removePrefix(prefix)).isEqualTo(expected.size());
    Trees.check(fork);
  }

  private static List<byte[]> shuffled(List<byte[]> keys) {
    List<byte[]> copy = new ArrayList<>(keys);
    Collections.shuffle(copy, new Random(1));
    return copy;
  }
}
