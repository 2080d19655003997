package io.masstree.bench.disk;

import java.nio.ByteBuffer;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Queue;
import java.util.concurrent.ConcurrentLinkedQueue;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.lmdbjava.Cursor;
import org.lmdbjava.Dbi;
import org.lmdbjava.DbiFlags;
import org.lmdbjava.Env;
import org.lmdbjava.EnvFlags;
import org.lmdbjava.GetOp;
import org.lmdbjava.Txn;

/**
 * LMDB through direct buffers. The writes between two syncs are one transaction, so an unsynced
 * store takes one writer. Each thread renews one read transaction instead of opening new ones.
 */
final class LmdbStore implements DiskMap {
  private static final long MAP_BYTES = 32L << 30;
  private static final int LONGEST_VALUE = 1 << 16;

  private final Env<ByteBuffer> env;
  private final Dbi<ByteBuffer> dbi;
  private final boolean synced;
  private final Queue<Session> allSessions = new ConcurrentLinkedQueue<>();

  @SuppressWarnings("ThreadLocalUsage") // A session belongs to one thread and one store.
  private final ThreadLocal<Session> sessions = ThreadLocal.withInitial(Session::new);

  LmdbStore(Path directory, boolean synced) {
    this.synced = synced;
    env = Env.create().setMapSize(MAP_BYTES).open(directory.toFile(), EnvFlags.MDB_NOTLS);
    dbi = env.openDbi("map", DbiFlags.MDB_CREATE);
  }

  @Override
  public void put(byte[] key, byte[] value) {
    Session session = sessions.get();
    dbi.put(session.writer(), fill(session.key, key), fill(session.value, value));
    if (synced) {
      sync();
    }
  }

  @Override
  public byte @Nullable [] get(byte[] key) {
    Session session = sessions.get();
    return session.<byte @Nullable []>read(
        txn -> {
          ByteBuffer value = dbi.get(txn, fill(session.key, key));
          return value == null ? null : copy(value);
        });
  }

  @Override
  public void remove(byte[] key) {
    Session session = sessions.get();
    dbi.delete(session.writer(), fill(session.key, key));
    if (synced) {
      sync();
    }
  }

  @Override
  public List<byte[]> scan(byte[] from, int limit) {
    Session session = sessions.get();
    return session.read(txn -> scan(txn, fill(session.key, from), limit));
  }

  private List<byte[]> scan(Txn<ByteBuffer> txn, ByteBuffer from, int limit) {
    List<byte[]> values = new ArrayList<>();
    try (Cursor<ByteBuffer> cursor = dbi.openCursor(txn)) {
      boolean on = cursor.get(from, GetOp.MDB_SET_RANGE);
      for (; on && values.size() < limit; on = cursor.next()) {
        values.add(copy(cursor.val()));
      }
    }
    return values;
  }

  @Override
  public void sync() {
    sessions.get().commit();
  }

  @Override
  public void close() {
    sync();
    allSessions.forEach(session -> session.reader.close());
    env.close();
  }

  private static ByteBuffer fill(ByteBuffer buffer, byte[] bytes) {
    return buffer.clear().put(bytes).flip();
  }

  private static byte[] copy(ByteBuffer buffer) {
    byte[] bytes = new byte[buffer.remaining()];
    buffer.get(bytes);
    return bytes;
  }

  /** One thread's buffers and transactions. */
  private final class Session {
    final ByteBuffer key = ByteBuffer.allocateDirect(LONGEST_KEY);
    final ByteBuffer value = ByteBuffer.allocateDirect(LONGEST_VALUE);
    final Txn<ByteBuffer> reader = env.txnRead();
    private @Nullable Txn<ByteBuffer> writer;

    Session() {
      reader.reset();
      allSessions.add(this);
    }

    Txn<ByteBuffer> writer() {
      if (writer == null) {
        writer = env.txnWrite();
      }
      return writer;
    }

    <T extends @Nullable Object> T read(Function<Txn<ByteBuffer>, T> action) {
      if (writer != null) {
        return action.apply(writer);
      }
      reader.renew();
      try {
        return action.apply(reader);
      } finally {
        reader.reset();
      }
    }

    void commit() {
      try (Txn<ByteBuffer> pending = writer) {
        writer = null;
        if (pending != null) {
          pending.commit();
        }
      }
    }
  }
}
