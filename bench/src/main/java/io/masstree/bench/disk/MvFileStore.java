package io.masstree.bench.disk;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import org.h2.mvstore.Cursor;
import org.h2.mvstore.MVMap;
import org.h2.mvstore.MVStore;
import org.h2.mvstore.type.ByteArrayDataType;

/** H2's MVStore in a file. It writes at syncs only, which spares it copying pages in between. */
final class MvFileStore extends JavaMapStore {
  private final MVStore store;
  private final MVMap<byte[], byte[]> map;

  MvFileStore(Path directory, boolean synced) {
    super(synced);
    store =
        new MVStore.Builder()
            .fileName(directory.resolve("store.mv").toString())
            .cacheSize(CACHE_BYTES >> 20)
            .autoCommitDisabled()
            .autoCommitBufferSize(0)
            .open();
    map =
        store.openMap(
            "map",
            new MVMap.Builder<byte[], byte[]>()
                .keyType(ByteArrayDataType.INSTANCE)
                .valueType(ByteArrayDataType.INSTANCE));
  }

  @Override
  MVMap<byte[], byte[]> map() {
    return map;
  }

  @Override
  public List<byte[]> scan(byte[] from, int limit) {
    List<byte[]> values = new ArrayList<>();
    for (Cursor<byte[], byte[]> cursor = map.cursor(from);
        values.size() < limit && cursor.hasNext(); ) {
      cursor.next();
      values.add(cursor.getValue());
    }
    return values;
  }

  @Override
  public void sync() {
    store.commit();
    store.sync();
  }

  @Override
  public void close() {
    store.close();
  }
}
