package io.masstree.trie;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Shape;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.FutureTask;
import java.util.concurrent.Phaser;
import java.util.concurrent.Semaphore;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class HintsTest {
  private final Hints hints = new Hints(new Trie<>(Shape.TUNED).anchor);

  @Test
  void threadKeepsItsCursorWhenAnotherMakesOne() throws Exception {
    ThreadCursors own = hints.cursors();

    assertThat(cursorIn(Thread::new)).isNotSameAs(own);
    assertThat(hints.cursors()).isSameAs(own);
  }

  @Test
  void threadThatClaimsAnothersIdSharesNoCursorWithIt() throws Exception {
    long id = Thread.currentThread().getId();
    ThreadCursors own = hints.cursors();

    ThreadCursors other =
        cursorIn(
            task ->
                new Thread(task) {
                  @Override
                  public long getId() {
                    return id;
                  }
                });

    assertThat(other).isNotSameAs(own);
    assertThat(hints.cursors()).isSameAs(own);
  }

  @Test
  void everyThreadOfACrowdKeepsItsOwnCursors() {
    int threads = 40;
    Phaser allHaveCursors = new Phaser(threads);
    List<FutureTask<Boolean>> tasks = new ArrayList<>();
    for (int i = 0; i < threads; i++) {
      Semaphore hasCursors = new Semaphore(0);
      tasks.add(
          new FutureTask<>(
              () -> {
                ThreadCursors own = hints.cursors();
                hasCursors.release();
                allHaveCursors.arriveAndAwaitAdvance();
                return own.owner == Thread.currentThread() && hints.cursors() == own;
              }));
      new Thread(tasks.get(i)).start();
      hasCursors.acquireUninterruptibly();
    }

    assertThat(tasks).allSatisfy(task -> assertThat(task.get()).isTrue());
  }

  private ThreadCursors cursorIn(Function<Runnable, Thread> newThread) throws Exception {
    FutureTask<ThreadCursors> task = new FutureTask<>(hints::cursors);
    newThread.apply(task).start();
    return task.get();
  }
}
