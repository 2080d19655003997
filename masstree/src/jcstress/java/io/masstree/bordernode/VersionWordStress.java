package io.masstree.bordernode;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.II_Result;

/** The version word keeps writers apart, and tells a reader whether it saw a write half done. */
public final class VersionWordStress {
  private VersionWordStress() {}

  /** Two plain fields, which a writer keeps equal. */
  static final class Pair extends Versioned {
    int first;
    int second;

    void increment() {
      int seen;
      do {
        seen = stableVersion();
      } while (!tryLock(seen));
      first++;
      second++;
      unlock(after(seen));
    }
  }

  @JCStressTest
  @Outcome(id = "0, 0", expect = ACCEPTABLE, desc = "Read before the write")
  @Outcome(id = "1, 1", expect = ACCEPTABLE, desc = "Read after the write")
  @Outcome(expect = FORBIDDEN, desc = "Half a write passed validation")
  @State
  public static class ValidatedReadIsConsistent {
    private final Pair pair = new Pair();

    @Actor
    public void write() {
      pair.increment();
    }

    @Actor
    public void read(II_Result result) {
      int seen;
      do {
        seen = pair.stableVersion();
        result.r1 = pair.first;
        Thread.onSpinWait();
        result.r2 = pair.second;
      } while (!pair.isStill(seen));
    }
  }

  @JCStressTest
  @Outcome(id = "2, 2", expect = ACCEPTABLE, desc = "Each writer saw the other's work or none")
  @Outcome(expect = FORBIDDEN, desc = "Both held the lock")
  @State
  public static class WritersExcludeEachOther {
    private final Pair pair = new Pair();

    @Actor
    public void one() {
      pair.increment();
    }

    @Actor
    public void other() {
      pair.increment();
    }

    @Arbiter
    public void count(II_Result result) {
      result.r1 = pair.first;
      result.r2 = pair.second;
    }
  }
}
