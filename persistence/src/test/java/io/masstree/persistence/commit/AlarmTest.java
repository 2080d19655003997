package io.masstree.persistence.commit;

import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.persistence.StoreFailedException;
import java.nio.file.Path;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;

@Timeout(120)
class AlarmTest {
  private final Health health = new Health(Path.of("store"), "");

  @Test
  void aTaskThatRunsOutOfHeapRunsAgainUnasked() throws InterruptedException {
    CountDownLatch runs = new CountDownLatch(3);
    Runnable task =
        () -> {
          runs.countDown();
          if (runs.getCount() > 0) {
            throw new OutOfMemoryError();
          }
        };

    ringUntil(runs, task);

    health.checkWritable();
  }

  @Test
  void anythingElseThatATaskThrowsFailsTheStore() throws InterruptedException {
    CountDownLatch runs = new CountDownLatch(1);
    Error error = new NoClassDefFoundError();
    Runnable task =
        () -> {
          runs.countDown();
          throw error;
        };

    ringUntil(runs, task);

    assertThatThrownBy(health::checkWritable)
        .isInstanceOf(StoreFailedException.class)
        .hasCause(error);
  }

  private void ringUntil(CountDownLatch runs, Runnable task) throws InterruptedException {
    Alarm alarm = new Alarm(new Lane("test", 1), health, task);
    alarm.ringWithin(0);
    runs.await();
    alarm.stop();
  }
}
