package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.contents;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Masstree;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import io.masstree.persistence.io.Disk;
import java.io.IOException;
import java.lang.ref.WeakReference;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Path;
import java.util.Map;
import java.util.concurrent.locks.LockSupport;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;
import org.junit.jupiter.params.provider.ValueSource;

/** Real processes that end without closing their store, and never sync it themselves. */
@Timeout(value = 120, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class ExitTest {
  @TempDir Path directory;

  enum Ending {
    MAIN_RETURNS,
    SYSTEM_EXIT,
    MAIN_THROWS,
    OWN_HOOK_WRITES_LATER,
    OWN_HOOK_CLOSES,
    OWN_HOOK_OPENS
  }

  @ParameterizedTest
  @EnumSource
  void bufferedWritesAreKept(Ending ending) throws IOException {
    try (ChildProcess child = ChildProcess.start(Forgetful.class, directory, ending)) {
      assertThat(child.readLine()).as("complaints").isNull();
    }

    assertThat(contents(Disk.real(), directory, Mode.PAGED).get("m")).containsOnlyKeys("a", "b");
  }

  @ParameterizedTest
  @ValueSource(booleans = {false, true})
  void transactionsAndRenamesAreKept(boolean afterTheLastSync) throws IOException {
    try (ChildProcess child = ChildProcess.start(Swapping.class, directory, afterTheLastSync)) {
      assertThat(child.readLine()).as("complaints").isNull();
    }

    assertThat(contents(Disk.real(), directory, Mode.PAGED))
        .isEqualTo(Map.of("m", Map.of("renamed", "", "later", "")));
  }

  public static final class Swapping {
    public static void main(String[] args) {
      Store store = Forgetful.openAndPut(Path.of(args[0]));
      Runnable swap =
          () -> {
            store.transact(transaction -> transaction.map("next").put(bytes("renamed"), bytes("")));
            store.rename("next", "m");
            store.transact(transaction -> transaction.map("m").put(bytes("later"), bytes("")));
          };
      if (Boolean.parseBoolean(args[1])) {
        Forgetful.afterTheExitsSync(store, swap);
      } else {
        swap.run();
      }
    }

    private Swapping() {}
  }

  public static final class Forgetful {
    public static void main(String[] args) {
      Path home = Path.of(args[0]);
      Ending ending = Ending.valueOf(args[1]);
      if (ending == Ending.OWN_HOOK_OPENS) {
        atExit(() -> put(openAndPut(home).map("m"), "b", ""));
        return;
      }
      Store store = openAndPut(home);
      if (ending == Ending.OWN_HOOK_WRITES_LATER) {
        afterTheExitsSync(store, () -> put(store.map("m"), "b", ""));
        return;
      }
      put(store.map("m"), "b", "");
      if (ending == Ending.OWN_HOOK_CLOSES) {
        atExit(store::close);
      } else if (ending == Ending.SYSTEM_EXIT) {
        System.exit(0);
      } else if (ending == Ending.MAIN_THROWS) {
        Thread.currentThread().setUncaughtExceptionHandler((thread, failure) -> {});
        throw new IllegalStateException();
      }
    }

    private static Store openAndPut(Path home) {
      Store store =
          Store.open(home, Stores.quiet(Mode.PAGED).durability(Durability.BUFFERED).build());
      put(store.map("m"), "a", "");
      return store;
    }

    private static void afterTheExitsSync(Store store, Runnable hook) {
      long syncs = store.metrics().syncs();
      atExit(
          () -> {
            while (store.metrics().syncs() == syncs) {
              LockSupport.parkNanos(1_000_000);
            }
            hook.run();
          });
    }

    private static void atExit(Runnable hook) {
      Runtime.getRuntime().addShutdownHook(new Thread(hook));
    }

    private Forgetful() {}
  }

  @Test
  void theLibraryCanBeUnloadedOnceItsStoresAreClosed() throws Exception {
    WeakReference<ClassLoader> loader = useAndCloseInALoaderOfItsOwn();

    Stores.await(
        () -> {
          System.gc();
          return loader.get() == null;
        });
  }

  private WeakReference<ClassLoader> useAndCloseInALoaderOfItsOwn() throws Exception {
    URL[] library =
        Stream.of(
                Store.class,
                Masstree.class,
                Class.forName("io.masstree.cursor.Frame"),
                Class.forName("io.masstree.bordernode.BorderNode"))
            .map(type -> type.getProtectionDomain().getCodeSource().getLocation())
            .toArray(URL[]::new);
    try (URLClassLoader loader =
        new URLClassLoader(library, ClassLoader.getPlatformClassLoader())) {
      Class<?> type = loader.loadClass(Store.class.getName());
      try (AutoCloseable store =
          (AutoCloseable) type.getMethod("open", Path.class).invoke(null, directory)) {
        type.getMethod("map", String.class).invoke(store, "m");
        type.getMethod("checkpoint").invoke(store);
      }
      return new WeakReference<>(loader);
    }
  }
}
