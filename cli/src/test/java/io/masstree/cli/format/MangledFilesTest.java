package io.masstree.cli.format;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Gives the fuzzers' checks their seeds, whole and with a few bytes changed. */
class MangledFilesTest {
  private static final int CHANGES_PER_SEED = 60;

  @Test
  void aMangledTableIsReadOrRefused() {
    List<Boolean> outcomes = mangled(TableFuzzer.seeds()).stream().map(TableFuzzer::probe).toList();
    assertThat(outcomes).contains(true, false);
  }

  @Test
  void aMangledDumpIsReadOrRefused() throws IOException {
    List<Boolean> outcomes = new ArrayList<>();
    for (byte[] input : mangled(DumpFuzzer.seeds())) {
      outcomes.add(DumpFuzzer.probe(input));
    }
    assertThat(outcomes).contains(true, false);
  }

  private static List<byte[]> mangled(Stream<byte[]> seeds) {
    Random random = new Random(1);
    List<byte[]> inputs = new ArrayList<>();
    for (byte[] seed : seeds.toList()) {
      for (int change = 0; change < CHANGES_PER_SEED; change++) {
        byte[] input = seed.clone();
        for (int bytes = 0; bytes < change % 4; bytes++) {
          input[random.nextInt(input.length)] = seed[random.nextInt(seed.length)];
        }
        inputs.add(input);
      }
    }
    return inputs;
  }
}
