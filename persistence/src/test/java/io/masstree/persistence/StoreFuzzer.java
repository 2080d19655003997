package io.masstree.persistence;

import static org.assertj.core.api.Assertions.assertThat;

import com.code_intelligence.jazzer.junit.FuzzTest;
import io.masstree.persistence.format.DocumentedStore;
import io.masstree.persistence.fuzz.Choices;
import io.masstree.persistence.fuzz.LogForger;
import io.masstree.persistence.fuzz.StoreForger;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.provider.MethodSource;

/** The fuzzers of a store's files. An input is a series of edits to a {@link Specimen}. */
@Timeout(30)
class StoreFuzzer {
  private static final List<Specimen> SPECIMENS =
      List.of(
          Specimen.OF_FORMAT_2,
          Specimen.OF_FORMAT_1,
          Specimen.OF_FORMAT_2,
          Specimen.MIGRATED,
          Specimen.OF_FORMAT_2);

  @MethodSource("seeds")
  @FuzzTest
  void pages(byte[] input) {
    probePages(input);
  }

  @MethodSource("seeds")
  @FuzzTest
  void log(byte[] input) {
    probeLog(input);
  }

  /** Inputs of a few edits each. From nothing, Jazzer would take long to try one that is whole. */
  static Stream<byte[]> seeds() {
    Random random = new Random(1);
    return Stream.generate(() -> new byte[4 + random.nextInt(28)])
        .peek(random::nextBytes)
        .limit(100);
  }

  static StoreProbe.Outcome probePages(byte[] input) {
    Choices choices = new Choices(input);
    Map<String, byte[]> files = SPECIMENS.get(choices.below(SPECIMENS.size())).files();
    new StoreForger(files).mutate(choices);
    return StoreProbe.run(files);
  }

  static StoreProbe.Outcome probeLog(byte[] input) {
    Map<String, byte[]> files = Specimen.OF_LOG.files();
    LogForger log = new LogForger(files);
    log.mutate(new Choices(input));
    StoreProbe.Outcome outcome = StoreProbe.run(files);
    if (outcome.damage().isEmpty() && !log.hasEmptyFrame()) {
      compareWithTheDocuments(files, outcome.contents().orElseThrow());
    }
    return outcome;
  }

  private static void compareWithTheDocuments(
      Map<String, byte[]> files, Map<String, NavigableMap<String, String>> read) {
    DocumentedStore documented;
    try {
      documented = DocumentedStore.read(files::get);
    } catch (AssertionError | IndexOutOfBoundsException tornTail) {
      return; // That reader takes only what a writer leaves when it is not interrupted.
    }
    assertThat(read).isEqualTo(documented.contents());
  }
}
