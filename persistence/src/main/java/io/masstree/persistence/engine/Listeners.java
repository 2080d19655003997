package io.masstree.persistence.engine;

import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.function.LongConsumer;

/**
 * The threads that are within a bulk load's progress listener. The load waits for them while it
 * holds the store's locks, so they must not wait for the store.
 */
final class Listeners {
  private final Set<Thread> threads = ConcurrentHashMap.newKeySet();

  void call(LongConsumer listener, long count) {
    Thread self = Thread.currentThread();
    threads.add(self);
    try {
      listener.accept(count);
    } finally {
      threads.remove(self);
    }
  }

  /** Throws {@link IllegalStateException} if the calling thread is one of them. */
  void refuseCaller() {
    if (!threads.isEmpty() && threads.contains(Thread.currentThread())) {
      throw new IllegalStateException(
          "a bulk loader's progress listener may only read the store, which waits for the load");
    }
  }
}
