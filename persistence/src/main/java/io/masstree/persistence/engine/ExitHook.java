package io.masstree.persistence.engine;

import io.masstree.persistence.monitor.FailureLog;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Syncs the stores that are still open when the JVM exits. It does not close them, since other
 * hooks may still use them. It is registered only while a store is open, as it would keep the
 * library's class loader alive.
 */
final class ExitHook {
  // The class's monitor guards these.
  private static final List<WritableEngine> STORES = new ArrayList<>();
  private static @Nullable Thread hook;

  private static volatile boolean hasBegun;

  private ExitHook() {}

  /** Returns whether the last sync may be over, so that a commit must see to its own. */
  static boolean hasBegun() {
    return hasBegun;
  }

  static synchronized void add(WritableEngine store) {
    if (hook == null && !hasBegun) {
      Thread thread = new Thread(null, ExitHook::syncAll, "masstree-exit", 0, false);
      thread.setContextClassLoader(ExitHook.class.getClassLoader());
      try {
        Runtime.getRuntime().addShutdownHook(thread);
        hook = thread;
      } catch (IllegalStateException exiting) {
        hasBegun = true;
      }
    }
    STORES.add(store);
  }

  static synchronized void remove(WritableEngine store) {
    STORES.remove(store);
    if (STORES.isEmpty() && hook != null) {
      try {
        Runtime.getRuntime().removeShutdownHook(hook);
      } catch (IllegalStateException exiting) {
        hasBegun = true;
      }
      hook = null;
    }
  }

  private static void syncAll() {
    List<WritableEngine> stores;
    synchronized (ExitHook.class) {
      hasBegun = true;
      stores = List.copyOf(STORES);
    }
    for (WritableEngine store : stores) {
      try {
        store.syncBeforeExit();
      } catch (RuntimeException | Error e) {
        FailureLog.report(store.directory.path(), "could not sync as the JVM exited", e);
      }
    }
  }
}
