package io.masstree.trie;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.masstree.trie.WriteGate.Stripe;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.JJ_Result;

/** The gate counts every write that has left it, and closes only between writes. */
public final class WriteGateStress {
  private WriteGateStress() {}

  private static void leave(Stripe stripe, int added) {
    stripe.exit((stripe.word & Stripe.SHARE) + added * Stripe.ENTRY);
  }

  @JCStressTest
  @Outcome(
      id = {"1, 2", "2, 1", "2, 2"},
      expect = ACCEPTABLE,
      desc = "The later one counts both")
  @Outcome(expect = FORBIDDEN, desc = "Each missed the other's write")
  @State
  public static class SizeCountsFinishedWrites {
    private final WriteGate gate = new WriteGate(0);
    private final Stripe first = gate.enter(null);
    private final Stripe second = gate.enter(null);

    public SizeCountsFinishedWrites() {
      leave(first, 0);
      leave(second, 0);
    }

    @Actor
    public void one(JJ_Result result) {
      leave(gate.enter(first), 1);
      result.r1 = gate.size();
    }

    @Actor
    public void other(JJ_Result result) {
      leave(gate.enter(second), 1);
      result.r2 = gate.size();
    }
  }

  @JCStressTest
  @Outcome(id = "0, 0", expect = ACCEPTABLE, desc = "Closed before the write")
  @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "Closed after the write")
  @Outcome(expect = FORBIDDEN, desc = "The size and the entries disagree")
  @State
  public static class ClosedGateSeesWholeWrites {
    private final WriteGate gate = new WriteGate(0);
    private final Stripe usual = gate.enter(null);
    private int entries;

    public ClosedGateSeesWholeWrites() {
      leave(usual, 0);
    }

    @Actor
    public void write() {
      Stripe stripe = gate.enter(usual);
      entries++;
      leave(stripe, 1);
    }

    @Actor
    public void close(JJ_Result result) {
      gate.whileClosed(
          size -> {
            result.r1 = size;
            result.r2 = entries;
            return result;
          });
    }
  }
}
