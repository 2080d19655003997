package io.masstree;

import java.util.List;
import java.util.concurrent.ThreadFactory;

/** The kinds of thread that concurrent tests run on. */
enum ThreadKind implements ThreadFactory {
  PLATFORM {
    @Override
    public Thread newThread(Runnable task) {
      Thread thread = new Thread(task);
      thread.setDaemon(true);
      return thread;
    }
  },

  /** Made by reflection, since the tests are compiled for JDK 17. */
  VIRTUAL {
    @Override
    public Thread newThread(Runnable task) {
      try {
        Object builder = Thread.class.getMethod("ofVirtual").invoke(null);
        Class<?> type = Class.forName("java.lang.Thread$Builder");
        return (Thread) type.getMethod("unstarted", Runnable.class).invoke(builder, task);
      } catch (ReflectiveOperationException e) {
        throw new LinkageError("this JDK has no virtual threads", e);
      }
    }
  };

  /** Names {@link #available} for a {@code MethodSource}. */
  static final String AVAILABLE = "io.masstree.ThreadKind#available";

  static List<ThreadKind> available() {
    return Runtime.version().feature() >= 21 ? List.of(values()) : List.of(PLATFORM);
  }
}
