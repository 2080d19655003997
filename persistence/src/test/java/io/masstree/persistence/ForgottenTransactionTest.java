package io.masstree.persistence;

import static io.masstree.persistence.Stores.await;
import static io.masstree.persistence.Stores.bytes;
import static io.masstree.persistence.Stores.fill;
import static io.masstree.persistence.Stores.get;
import static io.masstree.persistence.Stores.open;
import static io.masstree.persistence.Stores.put;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import io.masstree.OrderedMap;
import io.masstree.persistence.StoreOptions.Mode;
import io.masstree.persistence.io.SimulatedDisk;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.logging.Handler;
import java.util.logging.LogRecord;
import java.util.logging.Logger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;

/** A transaction that nobody ends holds a bounded amount, and not in silence. */
class ForgottenTransactionTest {
  private final SimulatedDisk disk = new SimulatedDisk();
  private final Logger logger = Logger.getLogger("io.masstree.persistence");
  private final List<String> warnings = Collections.synchronizedList(new ArrayList<>());

  private final Handler handler =
      new Handler() {
        @Override
        public void publish(LogRecord record) {
          warnings.add(record.getMessage());
        }

        @Override
        public void flush() {}

        @Override
        public void close() {}
      };

  @BeforeEach
  void listen() {
    logger.addHandler(handler);
    logger.setUseParentHandlers(false);
  }

  @AfterEach
  void stopListening() {
    logger.removeHandler(handler);
    logger.setUseParentHandlers(true);
  }

  @Test
  void oneThatIsGarbageIsRolledBackWithAWarningAndLetsGoOfItsFiles() {
    try (Store store = open(disk, Mode.PAGED)) {
      fill(store.map("m"), 1_000, "old");
      store.checkpoint();
      Transaction[] forgotten = {store.transaction()};
      put(forgotten[0].map("m"), "never", "");
      fill(store.map("m"), 1_000, "new");
      store.compact();
      int handles = disk.openHandles();

      forgotten[0] = null;
      await(
          () -> {
            System.gc();
            put(store.map("m"), "later", "");
            return !warnings.isEmpty();
          });

      assertThat(warnings).singleElement().asString().contains("neither committed nor closed");
      assertThat(disk.openHandles()).isLessThan(handles);
      assertThat(get(store.map("m"), "never")).isNull();
    }
  }

  @Test
  void afterVeryManyWritesOneStillReadsButCannotVouchForAMapThatHasChanged() {
    try (Store store = open(disk, Mode.RESIDENT)) {
      StoreMap busy = store.map("busy");
      Transaction reader = TransactionTest.begin(store, "a");
      Transaction ofQuietMap = store.transaction();
      Transaction ofBusyMap = store.transaction();
      put(ofQuietMap.map("m"), "a", "new");
      put(ofBusyMap.map(busy), "early", "mine");
      put(busy, "early", "theirs");
      byte[] longKey = new byte[OrderedMap.MAX_KEY_LENGTH];
      for (int i = 0; i < 600; i++) {
        store.batch().put(busy, longKey, bytes("")).commit(Durability.BUFFERED);
      }

      assertThat(warnings).hasSize(3).allMatch(warning -> warning.contains("still open"));
      assertThat(reader.map(busy).size()).isZero();
      reader.commit();
      ofQuietMap.commit();
      assertThatThrownBy(ofBusyMap::commit)
          .isInstanceOf(TransactionConflictException.class)
          .hasMessageContaining("too much has been written");
    }
  }
}
