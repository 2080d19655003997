package io.masstree.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Masstree;
import io.masstree.SampleKeys;
import io.masstree.Trees;
import io.masstree.bordernode.Shape;
import java.util.List;
import java.util.Random;

/** The bodies of {@link InjectedErrorTest}, which run in a {@link FaultyClassLoader}. */
public final class Injections {
  private static final int KEYS = 300;
  private static final int STEPS = 10_000;

  static {
    // As in a user's JVM, the first tree has initialised every class before an error can hit one.
    Masstree.create();
  }

  private Injections() {}

  public static void sweep(String scenarioName) {
    Scenario scenario = Scenario.valueOf(scenarioName);
    scenario.rehearse();
    int errors = 0;
    for (Fault fault : InjectedFault.values()) {
      errors += scenario.sweep(fault);
    }
    assertThat(errors).isGreaterThan(20);
  }

  /** One tree takes error after error, so that each call meets what the last ones left. */
  public static void batter(String faultName) {
    InjectedFault fault = InjectedFault.valueOf(faultName);
    for (Shape shape : Trees.shapes()) {
      Random random = new Random(shape.width());
      List<byte[]> keys = List.copyOf(Trees.model(SampleKeys.awkward(random, KEYS)).keySet());
      Subject subject = new Subject(shape);
      int errors = 0;
      for (int step = 0, index = 0; step < STEPS; step++) {
        index = (index + random.nextInt(step % 8 == 0 ? KEYS : 3)) % keys.size();
        int point = random.nextInt(fault == InjectedFault.FULL_HEAP ? 12 : 400);
        point *= random.nextInt(4) == 0 ? 8 : 1;
        errors += pick(subject, keys, index, random).run(fault, point) ? 1 : 0;
        if (step % 200 == 0) {
          subject.check();
          subject.fork();
        }
      }
      subject.checkWrites();
      assertThat(errors).isBetween(STEPS / 100, STEPS * 9 / 10);
    }
  }

  private static Attempt pick(Subject subject, List<byte[]> keys, int index, Random random) {
    byte[] key = keys.get(index);
    int end = Math.min(keys.size() - 1, index + random.nextInt(30));
    return switch (random.nextInt(40)) {
      case 0 -> Attempt.removeRange(subject, key, keys.get(end));
      case 1 -> Attempt.getAll(subject, keys.subList(index, end));
      default -> random.nextInt(3) == 0 ? Attempt.remove(subject, key) : Attempt.put(subject, key);
    };
  }

  /** A search for a far key stops, having overwritten the upper frames of the thread's path. */
  public static void splitAfterStoppedSearch(String faultName) {
    Fault fault = InjectedFault.valueOf(faultName);
    int point = 0;
    do {
      Subject subject = new Subject(Trees.NARROW);
      subject.load("A C E G I K M O Q S U W Y a c e g i k m o");
      assertThat(subject.tree.get(Subject.key("C"))).isNotNull();
      byte[] far = Subject.key("Q");

      fault.stops(() -> subject.tree.get(far), point++);

      subject.load("D");
      subject.check();
    } while (!fault.isSpent());
  }

  /** Each kind of call, as the first after a removal that stopped halfway, sees it whole. */
  public static void stopRemovalBefore(String callName) {
    NextCall next = NextCall.valueOf(callName);
    InjectedFault fault = InjectedFault.LASTING_OVERFLOW;
    int removedDespiteError = 0;
    boolean threw = true;
    for (int point = 0; threw; point += 7) {
      Subject subject = new Subject(Trees.NARROW);
      subject.load("a b c d e f g ma mb n");
      subject.cursor.first();
      byte[] from = Subject.key("b");
      threw = fault.stops(() -> subject.tree.removeRange(from, null), point);
      // The caller reuses its array, and an attempt to finish the removal is stopped too.
      from[0] = 0;
      fault.stops(subject.tree::size, point % 300);

      if (next.findsRemoved(subject)) {
        subject.model.tailMap(Subject.key("b")).clear();
        removedDespiteError += threw ? 1 : 0;
      }

      subject.check();
    }
    assertThat(removedDespiteError).isGreaterThan(10);
  }
}
