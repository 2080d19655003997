package io.masstree.persistence.map;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.persistence.page.MapSettings;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import org.junit.jupiter.api.Test;

class MapSlotTest {
  @Test
  void aReaderAtAnyStepOfPublishingSeesAllMapsOldOrAllNew() {
    List<Long> newMapsSeen = new ArrayList<>();
    Map<MapSlot, Contents> replacements =
        new HashMap<>() {
          @Override
          public void forEach(BiConsumer<? super MapSlot, ? super Contents> step) {
            super.forEach(
                (slot, next) -> {
                  step.accept(slot, next);
                  newMapsSeen.add(keySet().stream().filter(s -> s.contents() == get(s)).count());
                });
          }
        };
    for (String name : List.of("a", "b", "c")) {
      replacements.put(
          new MapSlot(name, MapSettings.DEFAULT, Contents.empty(false)), Contents.empty(false));
    }

    MapSlot.publish(replacements);

    assertThat(newMapsSeen).isSorted().containsOnly(0L, 3L);
  }
}
