package io.masstree.persistence;

import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.Cursor;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import org.junit.jupiter.api.io.TempDir;

/** Each call of a store, with every amount of stack from none to enough, in a fresh process. */
class StackOverflowTest {
  @TempDir Path directory;

  @InBothModes
  void anOverflowAtAnyDepthLeavesNoLockHeldAndLosesNothing(Mode mode) throws IOException {
    List<String> options = List.of("-Xss256k", "-XX:+UseSerialGC", "-XX:-PrintWarnings");
    try (ChildProcess child = ChildProcess.start(options, Sweep.class, directory, mode)) {
      assertThat(child.readThrough("swept")).isEqualTo("swept");
    }
  }

  /** Uses a real disk, since the JDK's channels have locks of their own. */
  public static final class Sweep {
    private static final int SUCCESSES_IN_A_ROW = 20;

    private final Path home;
    private final Mode mode;
    private final List<byte[]> acknowledged = new ArrayList<>();
    private Durability level;
    private Store store;
    private StoreMap map;
    private byte[] key;
    private int keys;

    /** Made beforehand, so that the sweep does not link it. */
    @SuppressWarnings("UnnecessaryLambda")
    private final Function<Transaction, byte[]> readAndPut =
        transaction -> {
          transaction.map(map).put(key, key);
          Cursor<byte[]> cursor = transaction.map(map).cursor();
          return cursor.seek(key) ? cursor.value() : null;
        };

    private int framesToUnwind;
    private Throwable thrown;

    private Sweep(Path home, Mode mode) {
      this.home = home;
      this.mode = mode;
    }

    public static void main(String[] args) {
      Sweep sweep = new Sweep(Path.of(args[0]), Mode.valueOf(args[1]));
      for (Durability level : Durability.values()) {
        sweep.run(level, true, store -> sweep.map.put(sweep.key, sweep.key));
        sweep.run(level, true, sweep::commitBatch);
        sweep.run(level, true, sweep::transact);
      }
      sweep.run(Durability.BUFFERED, false, Store::sync);
      sweep.run(Durability.BUFFERED, false, Store::checkpoint);
      sweep.run(Durability.BUFFERED, false, store -> sweep.map.snapshot().close());
      System.out.println("swept");
    }

    private void commitBatch(Store target) {
      target.batch().put(map, key, key).remove(map, new byte[0]).commit();
    }

    private void transact(Store target) {
      target.transact(readAndPut);
    }

    private void run(Durability durability, boolean putsKey, Consumer<Store> call) {
      level = durability;
      open();
      int overflows = 0;
      for (int frames = 0, successes = 0; successes < SUCCESSES_IN_A_ROW; frames++) {
        key = bytes(Stores.key(keys++));
        if (!putsKey) {
          map.put(key, key);
        }
        framesToUnwind = frames;
        thrown = null;
        dive(call);
        if (thrown == null || !putsKey) {
          acknowledged.add(key);
        }
        successes = thrown == null ? successes + 1 : 0;
        overflows += thrown == null ? 0 : 1;
        if (thrown != null && !(thrown instanceof StackOverflowError)) {
          require(
              thrown instanceof StoreFailedException || thrown instanceof InternalError, thrown);
        }
        if (hasFailed()) {
          // It asks for too little stack to load a class, as that would slow it down.
          require(level == Durability.FLUSHED, "failed at " + level + " by " + thrown);
          closeAndVerify();
          open();
        }
      }
      require(overflows > 0, "no overflow");
      // Another thread would wait for any lock that this one has kept.
      Stores.inParallel(1, thread -> store.sync());
      closeAndVerify();
    }

    /** Runs out of stack, returns from some frames, and makes the call there. */
    @SuppressWarnings("InfiniteRecursion")
    private void dive(Consumer<Store> call) {
      try {
        dive(call);
      } catch (StackOverflowError bottom) {
        // From here on, frames are unwound.
      }
      if (framesToUnwind-- == 0) {
        try {
          call.accept(store);
        } catch (Throwable e) {
          thrown = e;
        }
      }
    }

    private boolean hasFailed() {
      try {
        // This is refused, and so costs no sync.
        store.batch().expect(map, new byte[0], new byte[0]).commit(Durability.BUFFERED);
        return false;
      } catch (StoreFailedException e) {
        return true;
      }
    }

    private void open() {
      store = Store.open(home, Stores.quiet(mode).durability(level).build());
      map = store.map("m");
      put(map, "first", "");
    }

    private void closeAndVerify() {
      boolean failed = hasFailed();
      long size = map.size();
      Stores.inParallel(1, thread -> store.close());
      try (Store reader = Store.open(home, Stores.readOnly(Mode.PAGED))) {
        StoreMap found = reader.map("m");
        require(acknowledged.stream().allMatch(each -> found.get(each) != null), "lost a commit");
        require(failed || found.size() == size, "the files differ from memory");
      }
    }

    private static void require(boolean condition, Object problem) {
      if (!condition) {
        throw new AssertionError(problem);
      }
    }
  }
}
