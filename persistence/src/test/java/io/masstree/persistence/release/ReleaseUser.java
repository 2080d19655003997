package io.masstree.persistence.release;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.Cursor;
import io.masstree.persistence.Durability;
import io.masstree.persistence.MapInfo;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreException;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreOptions;
import java.io.BufferedReader;
import java.io.IOException;
import java.io.InputStreamReader;
import java.nio.file.Path;
import java.util.Random;
import java.util.StringJoiner;
import java.util.zip.CRC32C;

/**
 * A program that uses only the API of version 0.1.0, to be run on that version's jars. It answers
 * each line of its input with one line.
 */
public final class ReleaseUser {
  private final Path directory;
  private Store store;

  private ReleaseUser(Path directory) {
    this.directory = directory;
  }

  public static void main(String[] arguments) throws IOException {
    ReleaseUser user = new ReleaseUser(Path.of(arguments[0]));
    BufferedReader in = new BufferedReader(new InputStreamReader(System.in, UTF_8));
    for (String line = in.readLine(); line != null; line = in.readLine()) {
      try {
        System.out.println(user.run(line));
      } catch (StoreException e) {
        System.out.println(e);
      }
    }
  }

  /** Returns the name, the size and a checksum of the entries of each map. */
  public static String digest(Store store) {
    StringJoiner digest = new StringJoiner(", ", "holds ", "");
    for (MapInfo map : store.maps()) {
      CRC32C checksum = new CRC32C();
      for (Cursor<byte[]> cursor = store.map(map.name()).cursor(); cursor.next(); ) {
        checksum.update(cursor.key());
        checksum.update(cursor.value());
      }
      digest.add(map.name() + " " + map.size() + " " + checksum.getValue());
    }
    return digest.toString();
  }

  private Object run(String command) {
    StoreOptions.Builder options =
        StoreOptions.builder().mode(StoreOptions.Mode.PAGED).cacheBytes(64 << 10);
    switch (command) {
      case "write" -> store = Store.open(directory, options.durability(Durability.FLUSHED).build());
      case "read" -> store = Store.open(directory, options.readOnly(true).build());
      case "fill" -> fill();
      case "refresh" -> store.refresh();
      case "check" -> {
        return Store.check(directory);
      }
      case "repair" -> {
        return Store.repair(directory, directory.resolveSibling("repaired"));
      }
      default -> {}
    }
    return digest(store);
  }

  /** Leaves forks of three levels, large values, free pages and a log. */
  private void fill() {
    Random random = new Random(1);
    change(store.map("m"), 40_000, random);
    store.snapshot("m", "frozen");
    change(store.fork("m", "fork"), 200, random);
    change(store.map("m"), 5_000, random);
    store.checkpoint();
    change(store.map("fork"), 200, random);
  }

  private static void change(StoreMap map, int count, Random random) {
    for (int i = 0; i < count; i++) {
      byte[] key = ("key/" + random.nextInt(100_000)).getBytes(UTF_8);
      byte[] value = new byte[random.nextInt(i % 500 == 0 ? 600_000 : 200)];
      random.nextBytes(value);
      if (i % 10 == 9) {
        map.remove(key);
      } else {
        map.put(key, value);
      }
    }
  }
}
