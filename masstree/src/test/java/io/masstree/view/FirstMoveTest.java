package io.masstree.view;

import static io.masstree.view.Views.key;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NavigableMap;
import java.util.Objects;
import java.util.Random;
import java.util.TreeMap;
import java.util.concurrent.ConcurrentNavigableMap;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** A cursor's first move records no path, and counting passes whole runs of entries. */
class FirstMoveTest {
  private static final String[] PIECES = {"\0", "a", "\u00ff", "1234567", "12345678"};

  private final Random random = new Random(1);

  @Test
  void aTreeThatGrowsAndEmptiesAnswersAsATreeMap() {
    NavigableMap<byte[], Integer> expected = new TreeMap<>(Arrays::compareUnsigned);
    ConcurrentNavigableMap<byte[], Integer> actual = Masstree.newMap(KeyCodec.bytes());
    for (int step = 0; step < 12_000; step++) {
      byte[] key = anyKey();
      if (step < 5_000) {
        assertThat(actual.put(key, step)).isEqualTo(expected.put(key, step));
      } else if (!expected.isEmpty()) {
        byte[] doomed = Objects.requireNonNullElse(expected.ceilingKey(key), expected.firstKey());
        assertThat(actual.remove(doomed)).isEqualTo(expected.remove(doomed));
      }
      byte[] probe = anyKey();

      assertThat(answers(actual, probe, step % 10 == 0))
          .as("step %s", step)
          .isEqualTo(answers(expected, probe, step % 10 == 0));
    }
    assertThat(actual).isEmpty();
  }

  private static List<Object> answers(
      NavigableMap<byte[], Integer> map, byte[] probe, boolean withSizes) {
    List<Object> answers = new ArrayList<>(List.of(map.isEmpty()));
    Stream.of(
            map.firstEntry(),
            map.lastEntry(),
            map.lowerEntry(probe),
            map.floorEntry(probe),
            map.ceilingEntry(probe),
            map.higherEntry(probe))
        .forEach(entry -> answers.add(entry == null ? "none" : entry.getValue()));
    answers.add(map.tailMap(probe, true).values().stream().limit(3).toList());
    if (withSizes) {
      answers.add(map.headMap(probe, true).size());
      answers.add(map.headMap(probe, false).size());
      answers.add(map.tailMap(probe, false).size());
    }
    return answers;
  }

  private byte[] anyKey() {
    StringBuilder text =
        new StringBuilder(random.nextBoolean() ? "" : "" + (char) random.nextInt(256));
    random.ints(random.nextInt(8), 0, PIECES.length).forEach(piece -> text.append(PIECES[piece]));
    return key(text.toString());
  }
}
