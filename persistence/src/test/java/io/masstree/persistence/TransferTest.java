package io.masstree.persistence;

import static io.masstree.persistence.Stores.inParallel;
import static io.masstree.persistence.Stores.key;
import static io.masstree.persistence.Stores.readOnly;
import static org.assertj.core.api.Assertions.assertThat;

import io.masstree.KeyCodec;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.ChildProcess;
import java.io.IOException;
import java.nio.file.Path;
import java.util.NavigableMap;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.io.TempDir;

/** Money moves between accounts in two maps from eight threads, and its total never changes. */
class TransferTest {
  private static final int THREADS = 8;
  private static final int ACCOUNTS = 20;
  private static final long BALANCE = 100;
  private static final int KILLS = 3;

  @TempDir Path directory;

  @InBothModes
  void killsLoseNoMoneyAndNoAcknowledgedTransfer(Mode mode) throws IOException {
    Random random = new Random(mode.name().hashCode());
    try (Store store = Store.open(directory)) {
      store.transact(
          transaction -> {
            for (int account = 0; account < ACCOUNTS; account++) {
              bankOf(transaction, account).put(key(account), BALANCE);
            }
            return null;
          });
    }
    for (int kill = 0; kill < KILLS; kill++) {
      long[] acknowledged = new long[THREADS];
      int lines = 200 + random.nextInt(1_500);
      try (ChildProcess child = ChildProcess.start(Teller.class, directory, mode)) {
        for (String line = child.readLine(); line != null; line = child.readLine()) {
          assertThat(line).matches("\\d \\d+");
          acknowledged[line.charAt(0) - '0'] = Long.parseLong(line.substring(2));
          if (--lines == 0) {
            child.kill();
          }
        }
      }
      assertThat(lines).isNotPositive();
      assertThat(Store.check(directory).damage()).isEmpty();
      try (Store store = Store.open(directory, readOnly(mode));
          Transaction audit = store.transaction()) {
        assertThat(total(audit)).isEqualTo(ACCOUNTS * BALANCE);
        for (int thread = 0; thread < THREADS; thread++) {
          assertThat(longs(audit, "transfers").getOrDefault(key(thread), 0L))
              .isGreaterThanOrEqualTo(acknowledged[thread]);
        }
      }
    }
  }

  private static NavigableMap<String, Long> longs(Transaction transaction, String map) {
    return transaction.map(map, KeyCodec.utf8(), ValueCodec.longs());
  }

  private static NavigableMap<String, Long> bankOf(Transaction transaction, int account) {
    return longs(transaction, "bank " + account % 2);
  }

  private static long total(Transaction transaction) {
    return Stream.of(0, 1)
        .flatMap(bank -> bankOf(transaction, bank).values().stream())
        .mapToLong(balance -> balance < 0 ? Integer.MIN_VALUE : balance)
        .sum();
  }

  /** Threads that transfer and print their counts, and audit the books now and then. */
  public static final class Teller {
    public static void main(String[] args) {
      StoreOptions options =
          StoreOptions.builder().mode(Mode.valueOf(args[1])).checkpointBytes(16 << 10).build();
      Store store = Store.open(Path.of(args[0]), options);
      inParallel(
          THREADS,
          thread -> {
            try {
              work(store, thread);
            } catch (RuntimeException e) {
              System.out.print(e + "\n");
            }
          });
    }

    private static void work(Store store, int thread) {
      Random random = new Random(thread);
      Durability level = thread < 2 ? Durability.FLUSHED : Durability.SYNCED;
      while (!System.out.checkError()) {
        long count = store.transact(level, transaction -> transfer(transaction, thread, random));
        System.out.print(thread + " " + count + "\n");
        if (count % 4 == 0 && store.transact(level, TransferTest::total) != ACCOUNTS * BALANCE) {
          throw new IllegalStateException("the books do not balance");
        }
      }
    }

    private static long transfer(Transaction transaction, int thread, Random random) {
      int from = random.nextInt(ACCOUNTS);
      int to = random.nextInt(ACCOUNTS);
      long amount = Math.min(random.nextInt(60), bankOf(transaction, from).get(key(from)));
      bankOf(transaction, from).merge(key(from), -amount, Long::sum);
      bankOf(transaction, to).merge(key(to), amount, Long::sum);
      return longs(transaction, "transfers").merge(key(thread), 1L, Long::sum);
    }

    private Teller() {}
  }
}
