package io.masstree.trie;

import static org.jetbrains.lincheck.datastructures.ManagedStrategyGuaranteeKt.forClasses;

import io.masstree.Restructuring;
import io.masstree.bordernode.Slices;
import io.masstree.bordernode.Visits;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import org.jetbrains.kotlinx.lincheck.Actor;
import org.jetbrains.kotlinx.lincheck.execution.ExecutionScenario;
import org.jetbrains.lincheck.datastructures.ModelCheckingOptions;

/**
 * Threads that call a {@link RacingTree} at once. A scan follows, to show any lost write.
 *
 * @param start what to {@linkplain RacingTree#load load} first
 * @param threads the calls of each thread, such as {@code "put a 1; get b"}
 */
record Race(String start, List<String> threads) {
  /**
   * Lincheck looks inside only those objects of whose class it has seen one made, and it ignores
   * the loading. So this comes first, and makes every part of a tree before its eyes.
   */
  private static final Race REHEARSAL =
      new Race(
          "",
          "put a 1; put b 1; put c 1; put ma 1; put mxa 1; put mxb 1; get a; dwell mxb; fork z");

  Race(String start, String... threads) {
    this(start, List.of(threads));
  }

  /** Has Lincheck try the interleavings of each race, those with the fewest switches first. */
  static void check(List<Race> races, int interleavings) {
    ModelCheckingOptions options =
        new ModelCheckingOptions()
            .iterations(0)
            .invocationsPerIteration(interleavings)
            .minimizeFailedScenario(false)
            .sequentialSpecification(RacingTree.Specification.class)
            .addGuarantee(forClasses(Visits.class.getName()).allMethods().ignore())
            // Lincheck cannot follow a view of bytes as longs. It is used on keys alone.
            .addGuarantee(
                forClasses(Slices.class.getName()).methods("word", "halfWord", "write").ignore())
            // These are the test's own work, or run while no other thread does.
            .addGuarantee(
                forClasses(RacingTree.class.getName())
                    .methods(
                        "run",
                        "keep",
                        "remember",
                        "key",
                        "keys",
                        "entryAt",
                        "contentsAtRest",
                        "checkAll")
                    .ignore());
    options.addCustomScenario(REHEARSAL.scenario());
    races.forEach(race -> options.addCustomScenario(race.scenario()));
    options.check(RacingTree.class);
  }

  /** Runs the threads one after another, and returns what that does to the structure. */
  Set<Restructuring> restructurings() {
    RacingTree subject = new RacingTree();
    subject.load(start);
    Set<Restructuring> seen = EnumSet.noneOf(Restructuring.class);
    for (String thread : threads) {
      for (Actor call : calls(thread)) {
        seen.addAll(Restructuring.during(subject.tree, () -> invoke(subject, call)));
      }
    }
    subject.validate();
    return seen;
  }

  private ExecutionScenario scenario() {
    return new ExecutionScenario(
        List.of(new Actor(method("load"), List.of(start))),
        threads.stream().map(Race::calls).toList(),
        calls("outcome"),
        new Actor(method("validate"), List.of()));
  }

  private static List<Actor> calls(String thread) {
    List<Actor> calls = new ArrayList<>();
    for (String call : thread.split("; ", -1)) {
      String[] words = call.split(" ", -1);
      List<Object> arguments = new ArrayList<>();
      for (int i = 1; i < words.length; i++) {
        arguments.add(i == 1 ? words[i] : Integer.valueOf(words[i]));
      }
      calls.add(new Actor(method(words[0]), arguments));
    }
    return calls;
  }

  private static Method method(String name) {
    return Arrays.stream(RacingTree.class.getMethods())
        .filter(method -> method.getName().equals(name))
        .findFirst()
        .orElseThrow();
  }

  private static void invoke(RacingTree subject, Actor call) {
    try {
      call.getMethod().invoke(subject, call.getArguments().toArray());
    } catch (ReflectiveOperationException e) {
      throw new IllegalStateException(call + " failed", e);
    }
  }
}
