package io.masstree.persistence.page;

import static io.masstree.persistence.block.ByteReader.require;

import io.masstree.persistence.block.Block;
import io.masstree.persistence.block.ByteReader;
import io.masstree.persistence.block.ByteWriter;
import io.masstree.persistence.block.DataFile;
import io.masstree.persistence.block.FileUsage;
import io.masstree.persistence.block.SpaceMap;
import io.masstree.persistence.stratum.Roots;
import io.masstree.persistence.stratum.Stratum;
import io.masstree.persistence.tree.Subtree;
import java.util.ArrayList;
import java.util.Collection;
import java.util.Comparator;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.SortedMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;

/**
 * The maps of one checkpoint by name, and the files that hold their trees by number.
 *
 * @param logPosition how much of the log the checkpoint covers, in the log's own terms
 */
public record Catalog(
    long storeId,
    long logPosition,
    Counters counters,
    SortedMap<Integer, FileUsage> files,
    SortedMap<String, MapEntry> maps) {
  public static Catalog empty(long storeId) {
    return new Catalog(storeId, 0, Counters.FIRST, new TreeMap<>(), new TreeMap<>());
  }

  public Catalog with(SortedMap<String, MapEntry> newMaps) {
    return new Catalog(storeId, logPosition, counters, files, newMaps);
  }

  /** Returns this catalog with the files of a space map, and what it took to write them. */
  Catalog with(SpaceMap space, long nextStratumId, int nextFile, long bytesWritten) {
    Counters next =
        new Counters(
            counters.checkpoint(),
            counters.nextMapId(),
            nextStratumId,
            nextFile,
            counters.bytesWritten() + bytesWritten);
    return new Catalog(storeId, logPosition, next, new TreeMap<>(space.files()), maps);
  }

  public MapEntry map(String name) {
    return Objects.requireNonNull(maps.get(name), name);
  }

  /** Returns the names, each parent's before its forks'. */
  public List<String> namesByAge() {
    return maps.keySet().stream().sorted(Comparator.comparingLong(name -> map(name).id())).toList();
  }

  /** Returns the strata by id. */
  public SortedMap<Long, Stratum> strata() {
    SortedMap<Long, Stratum> strata = new TreeMap<>();
    for (MapEntry map : maps.values()) {
      for (Stratum stratum : map.roots().strata()) {
        if (strata.put(stratum.id, stratum) != null) {
          break; // Those beneath it are shared too.
        }
      }
    }
    return strata;
  }

  /** Takes over what a reader has learnt of the strata that an earlier catalog had too. */
  void learnFrom(Catalog earlier) {
    Map<Long, Stratum> known = earlier.strata();
    for (Stratum stratum : strata().values()) {
      stratum.learnFrom(known.getOrDefault(stratum.id, stratum));
    }
  }

  /** Returns a root for each reference that the catalog holds: one by each map and stratum. */
  public List<Subtree> roots() {
    List<@Nullable Subtree> roots = new ArrayList<>();
    for (MapEntry map : maps.values()) {
      roots.add(map.roots().base());
    }
    for (Stratum stratum : strata().values()) {
      roots.add(stratum.changes);
      roots.add(stratum.ranges);
    }
    return roots.stream().filter(Objects::nonNull).toList();
  }

  public long liveBytes() {
    long bytes = 0;
    for (FileUsage file : files.values()) {
      bytes += file.liveBytes();
    }
    return bytes;
  }

  /** Returns the files but for the page file. */
  public SortedMap<Integer, FileUsage> dataFiles() {
    return files.tailMap(DataFile.PAGE_FILE + 1);
  }

  /** Returns whether any tree has blocks in the page file, where format 1 wrote them. */
  public boolean reachesPageFile() {
    FileUsage pages = files.get(DataFile.PAGE_FILE);
    return pages != null && pages.liveBytes() > 0;
  }

  public static Catalog read(ByteReader in) {
    Catalog catalog =
        new Catalog(in.u64(), in.u64(), Counters.read(in), new TreeMap<>(), new TreeMap<>());
    for (int remaining = in.varint(); remaining > 0; remaining--) {
      int number = in.varint();
      FileUsage file = new FileUsage(in.varlong(), in.varlong());
      require(0 <= file.liveBytes() && file.liveBytes() <= file.length());
      require(file.length() <= Block.offsetOf(Integer.MAX_VALUE));
      require(number < catalog.counters.nextFile() && catalog.files.put(number, file) == null);
    }
    Map<Long, Stratum> strata = new HashMap<>();
    for (int remaining = in.varint(); remaining > 0; remaining--) {
      Stratum stratum = Stratum.read(in);
      require(stratum.id < catalog.counters.nextStratumId());
      require(strata.put(stratum.id, stratum) == null);
    }
    catalog.readMaps(in, strata);
    catalog.requireSharersToAgree();
    return catalog;
  }

  /** Reads a catalog of format 1, whose block has the number of its checkpoint. */
  public static Catalog readFormat1(ByteReader in, long checkpoint) {
    long storeId = in.u64();
    long logPosition = in.u64();
    Counters counters = new Counters(checkpoint, Counters.positive(in), 1, 1, 0);
    Catalog catalog = new Catalog(storeId, logPosition, counters, new TreeMap<>(), new TreeMap<>());
    catalog.readMaps(in, null);
    return catalog;
  }

  private void readMaps(ByteReader in, @Nullable Map<Long, Stratum> strata) {
    Set<Long> ids = new HashSet<>();
    for (int remaining = in.varint(); remaining > 0; remaining--) {
      String name = in.string();
      MapEntry map = MapEntry.read(in, strata);
      require(!name.isEmpty() && maps.put(name, map) == null);
      require(map.id() < counters.nextMapId() && ids.add(map.id()));
    }
  }

  /** Requires that the same lies beneath a stratum wherever it stands, and so that none repeats. */
  private void requireSharersToAgree() {
    Map<Long, Roots> known = new HashMap<>();
    for (MapEntry map : maps.values()) {
      Roots roots = map.roots();
      for (int i = 0; i < roots.strata().size(); i++) {
        Roots here = roots.beneath(i);
        Roots other = known.putIfAbsent(here.strata().get(0).id, here);
        if (other != null) {
          require(
              other.strata().equals(here.strata()) && Subtree.areSame(other.base(), here.base()));
          break;
        }
      }
    }
  }

  public ByteWriter encode() {
    ByteWriter out = new ByteWriter().u64(storeId).u64(logPosition);
    counters.write(out);
    out.varint(files.size());
    files.forEach(
        (number, file) -> out.varint(number).varint(file.length()).varint(file.liveBytes()));
    Collection<Stratum> strata = strata().values();
    out.varint(strata.size());
    strata.forEach(stratum -> stratum.write(out));
    out.varint(maps.size());
    maps.forEach((name, map) -> map.write(out.string(name)));
    return out;
  }
}
