package io.masstree.faults;

import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

/**
 * An error at every call and every allocation. The timeout turns a lock left held into a failure.
 */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class InjectedErrorTest {
  private static final ClassLoader FAULTY = new FaultyClassLoader();

  @ParameterizedTest
  @EnumSource
  void callHappensWholeOrNotAtAllAndHoldsNoLock(Scenario scenario) throws Exception {
    run("sweep", scenario);
  }

  @ParameterizedTest
  @EnumSource
  void treeStaysRightThroughThousandsOfErrors(InjectedFault fault) throws Exception {
    run("batter", fault);
  }

  @ParameterizedTest
  @EnumSource
  void noCallSeesHalfOfARangeRemovalThatFailed(NextCall call) throws Exception {
    run("stopRemovalBefore", call);
  }

  @Test
  void splitDoesNotTrustThePathThatAFailedSearchLeft() throws Exception {
    run("splitAfterStoppedSearch", InjectedFault.ONE_OVERFLOW);
  }

  private static void run(String method, Enum<?> argument) throws Exception {
    FAULTY
        .loadClass(Injections.class.getName())
        .getMethod(method, String.class)
        .invoke(null, argument.name());
  }
}
