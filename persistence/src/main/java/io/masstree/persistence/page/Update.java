package io.masstree.persistence.page;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.masstree.persistence.stratum.Changes;
import io.masstree.persistence.stratum.Rewrite;
import io.masstree.persistence.stratum.Roots;
import io.masstree.persistence.tree.Origin;
import java.util.List;
import java.util.SortedMap;
import java.util.TreeMap;

/**
 * The next catalog in the making, used by one thread at a time. Calls take effect in order, and all
 * together at the commit. Closing it closes its draft.
 */
public final class Update implements AutoCloseable {
  private final PageWriter writer;
  private final Draft draft;
  private final Checkpoint last;
  private final SortedMap<String, MapEntry> maps;
  private long nextMapId;

  Update(PageWriter writer, Draft draft, Checkpoint last) {
    this.writer = writer;
    this.draft = draft;
    this.last = last;
    this.maps = new TreeMap<>(last.catalog().maps());
    this.nextMapId = last.catalog().counters().nextMapId();
  }

  public Draft draft() {
    return draft;
  }

  /** Returns whether there is a map of this name. */
  public boolean contains(String name) {
    return maps.containsKey(name);
  }

  /** Returns a map as it is after the changes so far. */
  public MapEntry map(String name) {
    MapEntry map = maps.get(name);
    if (map == null) {
      throw new IllegalArgumentException("there is no map named " + name);
    }
    return map;
  }

  /** Returns the origin of the nodes that this checkpoint writes for a map. */
  public Origin originOf(String name) {
    return map(name).originAt(last.number() + 1);
  }

  /** Adds an empty map. */
  public void create(String name, MapSettings settings) {
    checkNew(name);
    long id = nextMapId++;
    maps.put(name, new MapEntry(id, id, 0, last.number() + 1, settings, Roots.EMPTY));
  }

  /** Replaces a map's settings. */
  public void configure(String name, MapSettings settings) {
    maps.put(name, map(name).with(settings));
  }

  /** Adds a map that shares all its trees with another. */
  public void fork(String from, String to, MapSettings settings) {
    checkNew(to);
    MapEntry parent = map(from);
    maps.put(
        to,
        new MapEntry(
            nextMapId++,
            parent.family(),
            parent.id(),
            last.number() + 1,
            settings,
            parent.roots()));
  }

  /** Removes a map. The commit frees the blocks that no other map shares. */
  public void drop(String name) {
    map(name);
    maps.remove(name);
  }

  /** Gives a map other trees, which are the draft's or the catalog's. */
  public void setRoots(String name, Roots roots) {
    maps.put(name, map(name).with(roots));
  }

  /**
   * Saves a map's changes.
   *
   * @param slack as for {@link StackWriter#save}
   */
  public void save(String name, Changes changes, long slack) {
    setRoots(name, draft.stacks().save(map(name).roots(), originOf(name), changes, slack));
  }

  /**
   * Puts the draft's trees in place of those that they were made from. It returns false, and
   * changes nothing, if they may refer to blocks of trees that have been dropped since.
   */
  public boolean apply(Rewrite rewrite) {
    List<Roots> roots = maps.values().stream().map(MapEntry::roots).toList();
    if (!rewrite.findsItsSourcesIn(roots) && draft.trees().blocks().sharesOlderBlocks()) {
      return false;
    }
    maps.replaceAll((name, map) -> map.with(rewrite.applyTo(map.roots())));
    return true;
  }

  /**
   * Makes the changes durable and current, as the next checkpoint. If this fails while syncing, the
   * disk holds either checkpoint, and the store refuses updates until it is reopened.
   *
   * @param logPosition how much of the log the new checkpoint covers
   */
  public Checkpoint commit(long logPosition) {
    return commit(last.number() + 1, logPosition);
  }

  /** Like {@link #commit}, for changes that leave every map's entries as they were. */
  public Checkpoint commitSameEntries() {
    return commit(last.number(), last.logPosition());
  }

  private Checkpoint commit(long checkpoint, long logPosition) {
    Catalog old = last.catalog();
    Counters was = old.counters();
    Counters counters =
        new Counters(
            checkpoint, nextMapId, was.nextStratumId(), was.nextFile(), was.bytesWritten());
    return writer.commit(
        last, draft, new Catalog(old.storeId(), logPosition, counters, old.files(), maps));
  }

  @Override
  public void close() {
    draft.close();
  }

  private void checkNew(String name) {
    if (contains(name)) {
      throw new IllegalArgumentException("there is already a map named " + name);
    }
    if (!UTF_8.newEncoder().canEncode(name)) {
      throw new IllegalArgumentException("a map's name must be valid Unicode");
    }
  }
}
