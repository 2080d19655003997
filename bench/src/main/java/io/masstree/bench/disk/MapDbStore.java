package io.masstree.bench.disk;

import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import org.mapdb.BTreeMap;
import org.mapdb.DB;
import org.mapdb.DBMaker;
import org.mapdb.Serializer;

/** MapDB's B-tree in a mapped file, with the write-ahead log that it needs to survive a crash. */
final class MapDbStore extends JavaMapStore {
  private final DB db;
  private final BTreeMap<byte[], byte[]> map;

  MapDbStore(Path directory, boolean synced) {
    super(synced);
    db =
        DBMaker.fileDB(directory.resolve("store.db").toFile())
            .fileMmapEnableIfSupported()
            .fileMmapPreclearDisable()
            .transactionEnable()
            .make();
    map = db.treeMap("map", Serializer.BYTE_ARRAY, Serializer.BYTE_ARRAY).createOrOpen();
  }

  @Override
  BTreeMap<byte[], byte[]> map() {
    return map;
  }

  @Override
  public List<byte[]> scan(byte[] from, int limit) {
    List<byte[]> values = new ArrayList<>();
    Iterator<byte[]> rest = map.valueIterator(from, true, null, false);
    while (values.size() < limit && rest.hasNext()) {
      values.add(rest.next());
    }
    return values;
  }

  @Override
  public void sync() {
    db.commit();
  }

  @Override
  public void close() {
    sync();
    db.close();
  }
}
