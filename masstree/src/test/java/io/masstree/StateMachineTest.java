package io.masstree;

import static io.masstree.SampleKeys.concat;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Shape;
import io.masstree.trie.Depth;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.List;
import java.util.NavigableMap;
import java.util.Random;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.BiConsumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import net.jqwik.api.Arbitraries;
import net.jqwik.api.Arbitrary;
import net.jqwik.api.Combinators;
import net.jqwik.api.Example;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.Provide;
import net.jqwik.api.state.Action;
import net.jqwik.api.state.ActionChain;
import net.jqwik.api.state.Transformer;
import net.jqwik.api.statistics.Statistics;
import net.jqwik.api.statistics.StatisticsReport;

/** Random histories against a {@link TreeMap}. Each property also asserts how far they reach. */
@StatisticsReport(onFailureOnly = true)
class StateMachineTest {
  private static final int ACTIONS = 200;
  private static final int LEAST_PERCENT_OF_HISTORIES = 50;

  @Property(tries = 100, seed = "1")
  void narrowTreeBehavesAsTreeMap(@ForAll("narrow") ActionChain<Machine> history) {
    run(history, new Depth(5, 4));
  }

  @Property(tries = 60, seed = "2")
  void treeWithMoreSuffixesThanWidthBehavesAsTreeMap(
      @ForAll("crowded") ActionChain<Machine> history) {
    run(history, new Depth(4, 3));
  }

  @Property(tries = 60, seed = "3")
  void smallTreeBehavesAsTreeMap(@ForAll("small") ActionChain<Machine> history) {
    run(history, new Depth(3, 3));
  }

  @Property(tries = 30, seed = "4")
  void tunedTreeBehavesAsTreeMap(@ForAll("tuned") ActionChain<Machine> history) {
    run(history, new Depth(2, 3));
  }

  @Example
  void keysFavourSharedPrefixesSliceBoundariesAndEdgeBytes() {
    List<byte[]> keys = SampleKeys.awkward(new Random(5), 1000);
    byte[] bytes = concat(keys.toArray(new byte[0][]));

    assertThat(keys).filteredOn(key -> (key.length + 1) % 8 <= 2).hasSizeGreaterThan(750);
    assertThat(keys)
        .filteredOn(key -> SampleKeys.toHex(key).startsWith("7f80007f80ff0080".repeat(2)))
        .hasSizeGreaterThan(100);
    for (byte edge : SampleKeys.hex("007f80ff")) {
      assertThat(IntStream.range(0, bytes.length).filter(i -> bytes[i] == edge).count())
          .isGreaterThan(bytes.length / 8);
    }
  }

  @Provide
  Arbitrary<ActionChain<Machine>> narrow() {
    return histories(Trees.NARROW, 40);
  }

  @Provide
  Arbitrary<ActionChain<Machine>> crowded() {
    return histories(new Shape(4, 6), 60);
  }

  @Provide
  Arbitrary<ActionChain<Machine>> small() {
    return histories(Trees.SMALL, 80);
  }

  @Provide
  Arbitrary<ActionChain<Machine>> tuned() {
    return histories(Shape.TUNED, 400);
  }

  private static void run(ActionChain<Machine> history, Depth deep) {
    Machine machine = history.withInvariant(each -> Trees.check(each.subject.tree)).run();
    machine.subject.check();
    machine.snapshots.forEach(frozen -> Trees.check(frozen.snapshot(), frozen.model()));

    mostHistories("reach " + deep, machine.deepest.max(deep).equals(machine.deepest));
    mostHistories("split a node", machine.seen.contains(Restructuring.SPLIT));
    mostHistories("merge nodes", machine.seen.contains(Restructuring.MERGE));
    mostHistories("make a layer", machine.seen.contains(Restructuring.NEW_LAYER));
    mostHistories("collapse a layer", machine.seen.contains(Restructuring.COLLAPSE));
  }

  private static void mostHistories(String label, boolean holds) {
    Statistics.label(label)
        .collect(holds)
        .coverage(all -> all.check(true).percentage(share -> share >= LEAST_PERCENT_OF_HISTORIES));
  }

  private static Arbitrary<ActionChain<Machine>> histories(Shape shape, int run) {
    return ActionChain.startWith(() -> new Machine(shape))
        .withAction(4, onKey("put", ModelledTree::put))
        .withAction(2, onKey("overwrite", (tree, key) -> tree.put(tree.storedNear(key))))
        .withAction(2, onKey("get", ModelledTree::get))
        .withAction(1, onKey("remove", ModelledTree::remove))
        .withAction(3, onKey("seek", ModelledTree::seek))
        .withAction(1, onKey("put at the cursor", ModelledTree::putAtCursor))
        .withAction(2, counted("compare and set", 4, StateMachineTest::compareAndSet))
        .withAction(3, counted("walk", 20, (tree, draw) -> tree.walk(draw.count() - 10)))
        .withAction(1, counted("cursor remove", 2, (t, draw) -> t.removeAtCursor(draw.isOdd())))
        .withAction(2, counted("put all", run, (tree, draw) -> tree.putAll(draw.scattered())))
        .withAction(1, counted("get all", run, (tree, draw) -> tree.getAll(draw.scattered())))
        .withAction(1, counted("remove range", run, (t, d) -> t.removeRangeOf(d.key(), d.count())))
        .withAction(3, action("put run", run, Machine::putRun))
        .withAction(3, action("remove run", run, Machine::removeRun))
        .withAction(1, action("snapshot", 1, (machine, draw) -> machine.snapshot()))
        .withMaxTransformations(ACTIONS);
  }

  private static void compareAndSet(ModelledTree tree, Draw draw) {
    byte[] key = draw.key().length % 2 == 0 ? draw.key() : tree.storedNear(draw.key());
    tree.compareAndSet(key, draw.isOdd(), draw.count() > 2);
  }

  private static Action.Independent<Machine> onKey(
      String name, BiConsumer<ModelledTree, byte[]> step) {
    return counted(name, 1, (tree, draw) -> step.accept(tree, draw.key()));
  }

  private static Action.Independent<Machine> counted(
      String name, int maxCount, BiConsumer<ModelledTree, Draw> step) {
    return action(name, maxCount, (machine, draw) -> step.accept(machine.subject, draw));
  }

  private static Action.Independent<Machine> action(
      String name, int maxCount, BiConsumer<Machine, Draw> step) {
    Function<Draw, Transformer<Machine>> transformer =
        draw -> Transformer.mutate(name + " " + draw, machine -> step.accept(machine, draw));
    Arbitrary<Draw> draws =
        Combinators.combine(
                Arbitraries.randomValue(random -> SampleKeys.toHex(SampleKeys.awkward(random))),
                Arbitraries.integers().between(1, maxCount))
            .as(Draw::new);
    return () -> draws.map(transformer);
  }

  /** The arguments of an action. */
  private record Draw(String hex, int count) {
    byte[] key() {
      return SampleKeys.hex(hex);
    }

    boolean isOdd() {
      return count % 2 == 1;
    }

    List<byte[]> scattered() {
      return SampleKeys.awkward(new Random(hex.hashCode()), count);
    }
  }

  private record Frozen(Snapshot<Integer> snapshot, NavigableMap<byte[], Integer> model) {}

  static final class Machine {
    private final ModelledTree subject;
    private final List<Frozen> snapshots = new ArrayList<>();
    private final Set<Restructuring> seen = EnumSet.noneOf(Restructuring.class);
    private Depth deepest = new Depth(1, 1);

    Machine(Shape shape) {
      subject = new ModelledTree(shape);
    }

    /** Puts neighbours that extend one key, ascending or descending. */
    private void putRun(Draw draw) {
      byte[] stem = draw.key();
      observe(
          () -> {
            for (int i = 0; i < draw.count(); i++) {
              int n = draw.isOdd() ? i : -i;
              subject.put(concat(stem, new byte[] {(byte) (n >> Byte.SIZE), (byte) n}));
            }
          });
    }

    private void removeRun(Draw draw) {
      observe(() -> subject.removeRun(draw.key(), draw.count()));
    }

    private void snapshot() {
      snapshots.add(new Frozen(subject.tree.snapshot(), new TreeMap<>(subject.model)));
    }

    private void observe(Runnable writes) {
      seen.addAll(Restructuring.during(subject.tree, writes));
      deepest = deepest.max(Depth.of(subject.tree));
    }

    @Override
    public String toString() {
      return subject.tree.stats().toString();
    }
  }
}
