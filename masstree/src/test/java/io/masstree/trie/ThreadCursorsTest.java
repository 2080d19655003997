package io.masstree.trie;

import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.bordernode.Shape;
import java.util.concurrent.FutureTask;
import java.util.function.Function;
import org.junit.jupiter.api.Test;

class ThreadCursorsTest {
  private final Trie<Object> trie = new Trie<>(Shape.TUNED);

  @Test
  void threadKeepsItsCursorWhenAnotherMakesOne() throws Exception {
    PermanentCursor own = trie.cursor();

    assertThat(cursorIn(Thread::new)).isNotSameAs(own);
    assertThat(trie.cursor()).isSameAs(own);
  }

  @Test
  void threadThatClaimsAnothersIdSharesNoCursorWithIt() throws Exception {
    long id = Thread.currentThread().getId();
    PermanentCursor own = trie.cursor();

    PermanentCursor other =
        cursorIn(
            task ->
                new Thread(task) {
                  @Override
                  public long getId() {
                    return id;
                  }
                });

    assertThat(other).isNotSameAs(own);
    assertThat(trie.cursor()).isSameAs(own);
  }

  private PermanentCursor cursorIn(Function<Runnable, Thread> newThread) throws Exception {
    FutureTask<PermanentCursor> task = new FutureTask<>(trie::cursor);
    newThread.apply(task).start();
    return task.get();
  }
}
