package io.masstree.bench.jmh;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bench.keys.KeyCache;
import io.masstree.bench.keys.KeySet;
import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.results.ScalarResult;
import org.openjdk.jmh.runner.IterationType;
import org.openjdk.jmh.runner.options.TimeValue;

class TransactionBenchmarkTest {
  @TempDir Path directory;

  @ParameterizedTest
  @ValueSource(strings = {"Masstree-paged", "RocksDB"})
  void noIncrementIsLostAlthoughFewKeysMakeTransactionsConflict(String structure)
      throws IOException {
    prepared(structure, 6).transactions();

    assertThat(Recorder.drain())
        .extracting(ScalarResult::getLabel)
        .containsExactly(TransactionBenchmark.TRANSACTION, TransactionBenchmark.TRANSACTION_OF_8);
  }

  @ParameterizedTest
  @ValueSource(strings = {"Masstree", "Masstree-paged"})
  void batchesAndSinglePutsGiveTheRightAnswers(String structure) throws IOException {
    prepared(structure, 3_000).batches();

    assertThat(Recorder.drain())
        .extracting(ScalarResult::getLabel)
        .containsExactly(TransactionBenchmark.SINGLE_SET, TransactionBenchmark.BATCHED_SET);
  }

  private TransactionBenchmark prepared(String structure, int keys) throws IOException {
    Recorder.drain();
    TransactionBenchmark benchmark = new TransactionBenchmark();
    benchmark.structure = structure;
    benchmark.scratch = directory.toString();
    benchmark.keys = new KeyCache(directory).generated(KeySet.WORDS, keys).file().toString();
    benchmark.prepare(new IterationParams(IterationType.MEASUREMENT, 1, TimeValue.NONE, 1));
    return benchmark;
  }
}
