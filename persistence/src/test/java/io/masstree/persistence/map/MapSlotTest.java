package io.masstree.persistence.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.page.MapSettings;
import java.lang.reflect.InvocationHandler;
import java.lang.reflect.Proxy;
import java.util.HashMap;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class MapSlotTest {
  private static final int MAPS = 50;
  private static final int ROUNDS = 1_000;

  @Test
  void aReaderThatHasSeenOneMapNewSeesNoOtherOld() {
    List<MapSlot> slots =
        Stream.generate(() -> new MapSlot("m", MapSettings.DEFAULT, Contents.empty(false)))
            .limit(MAPS)
            .toList();
    List<Contents> rounds = Stream.generate(() -> Contents.empty(false)).limit(ROUNDS).toList();
    IdentityHashMap<Contents, Integer> roundOf = new IdentityHashMap<>();
    rounds.forEach(contents -> roundOf.put(contents, roundOf.size()));

    CompletableFuture<Void> writer =
        CompletableFuture.runAsync(() -> rounds.forEach(next -> publishInAll(slots, next)));

    for (int newest = -1; newest < ROUNDS - 1 && !writer.isCompletedExceptionally(); ) {
      for (MapSlot slot : slots) {
        int round = roundOf.getOrDefault(slot.contents(), -1);
        assertThat(round).isGreaterThanOrEqualTo(newest);
        newest = round;
      }
    }
    writer.join();
  }

  @Test
  void aGetThatABatchOvertakesSeesNoneOfItsPassingStates() {
    byte[] key = {1};
    byte[] value = {2};

    assertThat(overtakenByARemovalAndAPut(key, value).get(key)).isEqualTo(value);
    assertThat(overtakenByARemovalAndAPut(key, value).containsKey(key)).isTrue();
  }

  /** Returns a map whose first read falls between the two writes of a batch. */
  private static MapSlot overtakenByARemovalAndAPut(byte[] key, byte[] value) {
    Contents entries = Contents.empty(false);
    entries.writeBlind(key, value);
    MapSlot slot = new MapSlot("m", MapSettings.DEFAULT, entries);
    InvocationHandler racing =
        (proxy, read, arguments) -> {
          slot.publish(entries);
          slot.beginBatch().writeBlind(key, null);
          Object answer = read.invoke(entries, arguments);
          entries.writeBlind(key, value);
          return answer;
        };
    Class<?>[] types = {Contents.class};
    slot.publish((Contents) Proxy.newProxyInstance(types[0].getClassLoader(), types, racing));
    return slot;
  }

  private static void publishInAll(List<MapSlot> slots, Contents next) {
    Map<MapSlot, Contents> replacements = new HashMap<>();
    slots.forEach(slot -> replacements.put(slot, next));
    MapSlot.publish(replacements);
  }
}
