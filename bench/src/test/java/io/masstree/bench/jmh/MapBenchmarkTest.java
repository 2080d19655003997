package io.masstree.bench.jmh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalStateException;

import io.masstree.bench.keys.KeyCache;
import io.masstree.bench.keys.KeySet;
import io.masstree.bench.keys.Order;
import io.masstree.bench.memory.MemoryMap;
import io.masstree.bench.memory.MemoryStructure;
import java.io.IOException;
import java.lang.reflect.Proxy;
import java.nio.file.Path;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.openjdk.jmh.infra.Blackhole;
import org.openjdk.jmh.infra.IterationParams;
import org.openjdk.jmh.results.ScalarResult;
import org.openjdk.jmh.runner.IterationType;
import org.openjdk.jmh.runner.options.TimeValue;

class MapBenchmarkTest {
  @TempDir Path directory;

  @ParameterizedTest
  @EnumSource
  void everyStructureGivesTheRightAnswers(MemoryStructure structure) throws IOException {
    MapBenchmark benchmark = prepared(new MapBenchmark());
    benchmark.structure = structure.toString();

    benchmark.core();
    benchmark.operations();

    assertThat(Recorder.drain())
        .extracting(ScalarResult::getLabel)
        .contains(Metrics.RANDOM_GET, Metrics.SORTED_PUT, Metrics.HEAP, "scan of 100")
        .doesNotHaveDuplicates();
  }

  @Test
  void everyOrderIsPutAndTheRandomOneIsRead() throws IOException {
    prepared(new OrderBenchmark()).orders();

    assertThat(Recorder.drain())
        .extracting(ScalarResult::getLabel)
        .containsAll(Stream.of(Order.values()).map(Metrics::put).toList())
        .contains(Metrics.get(Order.RANDOM), Metrics.get(Order.ASCENDING), Metrics.HEAP);
  }

  @Test
  void everyEverydayCallGivesTheRightAnswersOnText() throws IOException {
    prepared(new EverydayBenchmark())
        .text(
            new Blackhole(
                "Today's password is swordfish. I understand instantiating Blackholes directly is dangerous."));

    assertThat(Recorder.drain())
        .extracting(ScalarResult::getLabel)
        .isEqualTo(Stream.of(EverydayCall.values()).map(EverydayCall::title).toList());
  }

  @Test
  void aMapThatLosesOneKeyFailsTheBenchmark() throws IOException {
    MapBenchmark benchmark =
        prepared(
            new MapBenchmark() {
              @Override
              MemoryMap create() {
                return losingOneKey(super.create());
              }
            });

    assertThatIllegalStateException()
        .isThrownBy(benchmark::core)
        .withMessageContaining("wrong answer");
  }

  private static MemoryMap losingOneKey(MemoryMap map) {
    return (MemoryMap)
        Proxy.newProxyInstance(
            MemoryMap.class.getClassLoader(),
            new Class<?>[] {MemoryMap.class},
            (proxy, method, args) ->
                method.getName().equals("put") && args[1].equals(7)
                    ? null
                    : method.invoke(map, args));
  }

  private <P extends Pass> P prepared(P benchmark) throws IOException {
    Recorder.drain();
    benchmark.keys = new KeyCache(directory).generated(KeySet.WORDS, 2_000).file().toString();
    benchmark.prepare(new IterationParams(IterationType.MEASUREMENT, 1, TimeValue.NONE, 1));
    return benchmark;
  }
}
