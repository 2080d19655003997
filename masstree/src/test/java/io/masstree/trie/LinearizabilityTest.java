package io.masstree.trie;

import static io.masstree.Restructuring.COLLAPSE;
import static io.masstree.Restructuring.MERGE;
import static io.masstree.Restructuring.NEW_LAYER;
import static io.masstree.Restructuring.SPLIT;
import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;

/**
 * Model checking with Lincheck. {@code -Dlincheck.interleavings=N} sets how many are tried for each
 * race, and {@code -Dlincheck.races=N} how many random races join the aimed ones.
 */
@Tag("long")
class LinearizabilityTest {
  private static final int INTERLEAVINGS = Integer.getInteger("lincheck.interleavings", 200);
  private static final int RANDOM_RACES = Integer.getInteger("lincheck.races", 4);

  private static final List<String> NAMES =
      List.of("a", "b", "c", "d", "m", "ma", "mb", "mc", "md", "mxa", "mxb", "z");
  private static final List<String> WRITES =
      List.of("put # 1", "put # 2", "remove #", "remove #", "putIfAbsent # 3", "removeIf # 0");
  private static final List<String> OTHER_CALLS =
      List.of("get #", "ceiling #", "floor #", "snapshot", "fork #", "replace # 0 4");

  @Test
  void aimedRacesChangeTheStructureAsIntended() {
    for (AimedRace aimed : AimedRace.values()) {
      assertThat(aimed.race.restructurings()).as(aimed.name()).containsAll(aimed.causes);
    }
  }

  @Test
  void randomRacesSplitMergeMakeLayersAndCollapseThem() {
    assertThat(randomRaces())
        .flatMap(Race::restructurings)
        .contains(SPLIT, MERGE, NEW_LAYER, COLLAPSE);
  }

  /** They are one test, because Lincheck instruments every class anew for each check. */
  @Test
  void everyRaceIsLinearizable() {
    Stream<Race> aimed = Stream.of(AimedRace.values()).map(each -> each.race);

    Race.check(Stream.concat(aimed, randomRaces().stream()).toList(), INTERLEAVINGS);
  }

  private static List<Race> randomRaces() {
    Random random = new Random(1);
    return Stream.generate(() -> randomRace(random))
        .filter(race -> race.restructurings().size() >= 2)
        .limit(RANDOM_RACES)
        .toList();
  }

  private static Race randomRace(Random random) {
    return new Race(
        Stream.generate(() -> pick(NAMES, random)).limit(9).collect(joining(" ")),
        call(WRITES, random) + "; " + call(OTHER_CALLS, random),
        call(WRITES, random) + "; " + call(random.nextBoolean() ? WRITES : OTHER_CALLS, random));
  }

  private static String call(List<String> calls, Random random) {
    return pick(calls, random).replace("#", pick(NAMES, random));
  }

  private static String pick(List<String> choices, Random random) {
    return choices.get(random.nextInt(choices.size()));
  }
}
