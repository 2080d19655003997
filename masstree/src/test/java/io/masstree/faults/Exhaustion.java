package io.masstree.faults;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.Masstree;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;

/** The programs that {@link ExhaustedJvmTest} runs, each in a JVM of its own. */
public final class Exhaustion {
  static final String FIRST_TREE_MADE = "The first tree is made.";

  private Exhaustion() {}

  /** Takes the name of a program, and how often to run each scenario first so that it compiles. */
  public static void main(String[] args) throws Exception {
    int rehearsals = Integer.parseInt(args[1]);
    for (int i = 0; i < rehearsals; i++) {
      for (Scenario scenario : Scenario.values()) {
        scenario.rehearse();
      }
    }
    switch (args[0]) {
      case "stack" -> ShortStack.onSmallThread(Exhaustion::sweepStack);
      case "heap" -> sweepHeap();
      case "first use" -> ShortStack.onSmallThread(new FirstUse());
      case "later use" -> useAfterTheFirstTree();
      default -> throw new IllegalArgumentException(args[0]);
    }
  }

  private static void useAfterTheFirstTree() {
    Masstree.create();
    System.out.println(FIRST_TREE_MADE);
    for (Scenario scenario : Scenario.values()) {
      scenario.rehearse();
    }
  }

  private static void sweepStack() {
    Fault fault = new ShortStack(Integer.getInteger("stride", 1));
    for (Scenario scenario : Scenario.values()) {
      int errors = scenario.sweep(fault);
      System.out.println(scenario + ": " + errors + " overflows");
      assertThat(errors).isPositive();
    }
  }

  private static void sweepHeap() {
    int errors = 0;
    for (Scenario scenario : Scenario.values()) {
      errors += scenario.sweep(new FullHeap());
    }
    System.out.println(errors + " errors");
    assertThat(errors).isGreaterThan(Scenario.values().length);
  }

  /**
   * Makes the JVM's first tree, and the first call of each kind, at the end of the stack and then
   * from ever less deep. It has no lambda, so the tree is the first to link one.
   */
  private static final class FirstUse implements Runnable {
    private static final int KEYS = 300;
    private static final int STEPS = 2 * KEYS + 3;

    private final List<byte[]> keys = new ArrayList<>();
    private Masstree<Integer> tree;
    private int step;

    @Override
    public void run() {
      // The JDK opens the class path before any code of the tree runs, and has first uses too.
      ClassLoader.getSystemResource("absent");
      for (int i = 0; i < KEYS; i++) {
        byte[] key = new byte[26];
        key[0] = (byte) (i < 200 ? i : 255);
        key[i % 2 == 0 ? 10 : 25] = (byte) (i % 100 + 1);
        keys.add(key);
      }
      for (step = 0; step < STEPS; step++) {
        atEndOfStack();
      }
      assertThat(tree.size()).isZero();
    }

    @SuppressWarnings("InfiniteRecursion") // That is how it finds the end.
    private void atEndOfStack() {
      try {
        atEndOfStack();
      } catch (StackOverflowError | InternalError e) {
        // The JDK wraps an overflow that hits it as it specialises a method handle.
        takeStep();
      }
    }

    private void takeStep() {
      if (step == 0) {
        tree = Masstree.create();
      } else if (step <= KEYS) {
        tree.put(keys.get(step - 1), step);
      } else if (step == KEYS + 1) {
        read();
      } else if (step == KEYS + 2) {
        tree.removeRange(keys.get(1), keys.get(150));
      } else {
        tree.remove(keys.get(step - KEYS - 3));
      }
    }

    private void read() {
      int entries = 0;
      for (Map.Entry<byte[], Integer> entry : tree.snapshot().asMap(KeyCodec.bytes()).entrySet()) {
        entries += entry.getValue().equals(tree.get(entry.getKey())) ? 1 : 0;
      }
      if (entries != KEYS || tree.getAll(keys).contains(null)) {
        throw new AssertionError(entries + " entries are right");
      }
    }
  }
}
