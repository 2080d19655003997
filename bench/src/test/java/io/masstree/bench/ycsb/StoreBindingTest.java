package io.masstree.bench.ycsb;

import static org.assertj.core.api.Assertions.assertThat;

import java.nio.file.Path;
import java.util.HashMap;
import java.util.Map;
import java.util.Properties;
import java.util.Set;
import java.util.Vector;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import site.ycsb.ByteIterator;
import site.ycsb.DBException;
import site.ycsb.Status;
import site.ycsb.StringByteIterator;

class StoreBindingTest {
  @TempDir Path directory;

  @Test
  @SuppressWarnings("JdkObsolete") // YCSB scans into a Vector.
  void clientsShareAStoreAndAnUpdateKeepsTheOtherFields() throws DBException {
    StoreBinding writer = client();
    StoreBinding reader = client();
    writer.insert("t", "a", fields(Map.of("x", "1", "y", "2")));
    writer.insert("t", "b", fields(Map.of("x", "3", "y", "4")));
    writer.update("t", "a", fields(Map.of("y", "two")));
    writer.cleanup();

    Map<String, ByteIterator> row = new HashMap<>();
    Vector<HashMap<String, ByteIterator>> rows = new Vector<>();
    assertThat(reader.read("t", "a", null, row)).isEqualTo(Status.OK);
    reader.scan("t", "", 5, Set.of("x"), rows);
    reader.delete("t", "a");
    assertThat(reader.read("t", "a", null, row)).isEqualTo(Status.NOT_FOUND);
    reader.cleanup();

    assertThat(StringByteIterator.getStringMap(row)).isEqualTo(Map.of("x", "1", "y", "two"));
    assertThat(rows)
        .map(StringByteIterator::getStringMap)
        .containsExactly(Map.of("x", "1"), Map.of("x", "3"));
  }

  private StoreBinding client() throws DBException {
    Properties properties = new Properties();
    properties.setProperty("masstree.dir", directory.toString());
    StoreBinding client = new StoreBinding();
    client.setProperties(properties);
    client.init();
    return client;
  }

  private static Map<String, ByteIterator> fields(Map<String, String> fields) {
    return StringByteIterator.getByteIteratorMap(fields);
  }
}
