package io.masstree.bench.ycsb;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.bench.disk.DiskMap;
import io.masstree.bench.disk.DiskStructure;
import java.io.IOException;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Properties;
import java.util.Set;
import java.util.Vector;
import org.jspecify.annotations.Nullable;
import site.ycsb.ByteArrayByteIterator;
import site.ycsb.ByteIterator;
import site.ycsb.Client;
import site.ycsb.DB;
import site.ycsb.DBException;
import site.ycsb.Status;

/**
 * The binding for {@code site.ycsb.Client -db}. It holds one table, and takes these properties:
 *
 * <ul>
 *   <li>{@code masstree.dir}: the store's directory; required.
 *   <li>{@code masstree.structure}: {@code Masstree}, the default, {@code Masstree-paged} or a
 *       peer.
 *   <li>{@code masstree.synced}: {@code true}, the default, makes each write durable; {@code false}
 *       syncs after every 10,000 writes of a thread.
 * </ul>
 */
public final class StoreBinding extends DB {
  private static final int WRITES_PER_SYNC = 10_000;

  private @Nullable SharedStore store;
  private long writes;

  @Override
  public void init() throws DBException {
    Properties properties = getProperties();
    String directory = properties.getProperty("masstree.dir");
    if (directory == null) {
      throw new DBException("set masstree.dir to the store's directory");
    }
    DiskStructure structure =
        DiskStructure.titled(properties.getProperty("masstree.structure", "Masstree"));
    boolean synced = !properties.getProperty("masstree.synced", "true").equals("false");
    boolean oneThread = properties.getProperty(Client.THREAD_COUNT_PROPERTY, "1").equals("1");
    if (structure == DiskStructure.LMDB && !synced && !oneThread) {
      throw new DBException("LMDB with masstree.synced=false takes one thread");
    }
    try {
      store = SharedStore.acquire(Path.of(directory), structure, synced);
    } catch (IOException e) {
      throw new DBException(e);
    }
  }

  @Override
  public void cleanup() {
    store().release();
  }

  @Override
  public Status read(
      String table, String key, @Nullable Set<String> fields, Map<String, ByteIterator> result) {
    byte[] value = map().get(key.getBytes(UTF_8));
    if (value == null) {
      return Status.NOT_FOUND;
    }
    select(value, fields, result);
    return Status.OK;
  }

  @Override
  @SuppressWarnings({"JdkObsolete", "NonApiType"}) // The signature is YCSB's.
  public Status scan(
      String table,
      String from,
      int count,
      @Nullable Set<String> fields,
      Vector<HashMap<String, ByteIterator>> result) {
    for (byte[] value : map().scan(from.getBytes(UTF_8), count)) {
      HashMap<String, ByteIterator> row = new HashMap<>();
      select(value, fields, row);
      result.add(row);
    }
    return Status.OK;
  }

  @Override
  public Status update(String table, String key, Map<String, ByteIterator> values) {
    synchronized (store().lockOf(key)) {
      byte[] old = map().get(key.getBytes(UTF_8));
      return old == null ? Status.NOT_FOUND : write(key, Records.decode(old), values);
    }
  }

  @Override
  public Status insert(String table, String key, Map<String, ByteIterator> values) {
    return write(key, new LinkedHashMap<>(), values);
  }

  @Override
  public Status delete(String table, String key) {
    synchronized (store().lockOf(key)) {
      map().remove(key.getBytes(UTF_8));
      return written();
    }
  }

  private Status write(String key, Map<String, byte[]> fields, Map<String, ByteIterator> changes) {
    changes.forEach((name, content) -> fields.put(name, content.toArray()));
    map().put(key.getBytes(UTF_8), Records.encode(fields));
    return written();
  }

  private Status written() {
    writes++;
    if (writes % WRITES_PER_SYNC == 0) {
      map().sync();
    }
    return Status.OK;
  }

  private static void select(
      byte[] value, @Nullable Set<String> fields, Map<String, ByteIterator> result) {
    Records.decode(value)
        .forEach(
            (name, content) -> {
              if (fields == null || fields.contains(name)) {
                result.put(name, new ByteArrayByteIterator(content));
              }
            });
  }

  private DiskMap map() {
    return store().map();
  }

  private SharedStore store() {
    return Objects.requireNonNull(store, "init() has not run");
  }
}
