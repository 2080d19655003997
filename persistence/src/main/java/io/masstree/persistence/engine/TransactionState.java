package io.masstree.persistence.engine;

import io.masstree.persistence.Durability;
import io.masstree.persistence.block.Names;
import io.masstree.persistence.commit.Commit;
import io.masstree.persistence.commit.Definition;
import io.masstree.persistence.commit.Premises;
import io.masstree.persistence.commit.ReadView;
import io.masstree.persistence.map.Contents;
import io.masstree.persistence.map.MapSlot;
import io.masstree.persistence.map.Workspace;
import io.masstree.persistence.page.MapSettings;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.NoSuchElementException;
import java.util.Optional;
import java.util.Set;
import java.util.function.Consumer;
import org.jspecify.annotations.Nullable;

/** One transaction from its beginning to its end: its view, its maps, and the way to its commit. */
public final class TransactionState {
  /** A map that the transaction has opened, and that the store need not have yet. */
  public static final class OpenMap {
    private final MapSlot slot;
    private final boolean isNew;
    private final boolean isReadOnly;
    private MapSettings settings;
    private @Nullable Workspace workspace;

    private OpenMap(MapSlot slot, boolean isNew, boolean storeIsReadOnly) {
      this.slot = slot;
      this.isNew = isNew;
      this.settings = slot.settings();
      this.isReadOnly = storeIsReadOnly || settings.readOnly();
    }

    public String name() {
      return slot.name();
    }

    public boolean isReadOnly() {
      return isReadOnly;
    }

    private boolean hasWrites() {
      return workspace != null && workspace.hasWrites();
    }

    private boolean needsDefinition() {
      return hasWrites()
          && (isNew || (!settings.keyCodec().isEmpty() && !settings.equals(slot.settings())));
    }
  }

  private final Engine engine;
  private final ReadView view;

  /** The level that the commits in the view had reached at the beginning. */
  private final Durability reachedAtStart;

  private final Map<String, OpenMap> maps = new LinkedHashMap<>();

  /** The names that were looked up, also in vain. */
  private final Set<String> names = new HashSet<>();

  private @Nullable Premises premises;
  private boolean hasEnded;

  /** Begins a transaction. */
  public TransactionState(Engine engine) {
    engine.health.checkOpen();
    TransactionPreloader.ensureDone();
    this.engine = engine;
    this.view = engine.timeline.open(this);
    this.reachedAtStart = engine.reached();
  }

  /** Returns the map that had a name at the beginning, or that has been written since, or null. */
  public @Nullable OpenMap find(String name) {
    OpenMap map = lookUp(name);
    return map == null || (map.isNew && !map.hasWrites()) ? null : map;
  }

  private @Nullable OpenMap lookUp(String name) {
    checkOpen();
    OpenMap map = maps.get(name);
    if (map == null) {
      MapSlot slot = view.resolve(name, engine.find(name));
      names.add(name);
      if (slot != null) {
        map = new OpenMap(slot, false, engine instanceof ReadOnlyEngine);
        maps.put(name, map);
      }
    }
    return map;
  }

  /** Like {@link #find}, but a writable store has an empty map under every name that is free. */
  public OpenMap open(String name) {
    OpenMap map = lookUp(name);
    if (map == null) {
      if (engine instanceof ReadOnlyEngine) {
        throw new NoSuchElementException("there is no map named '" + name + "'");
      }
      Names.check(WritableEngine.MAP_NAME, name);
      Contents empty = Contents.empty(engine.paged);
      map = new OpenMap(new MapSlot(name, MapSettings.DEFAULT, empty), true, false);
      maps.put(name, map);
    }
    return map;
  }

  /** Like {@link #open(String)}, unless the store has a map of an extension's kind there. */
  public OpenMap openOrdinary(String name) {
    OpenMap map = open(name);
    map.slot.settings().checkOrdinary(name);
    return map;
  }

  /** Like {@link #open(String)}, after checking the names of the map's codecs. */
  public OpenMap open(String name, String keyCodec, String valueCodec) {
    OpenMap map = open(name);
    if (!Engine.hasCodecs(name, map.settings, keyCodec, valueCodec)) {
      map.settings = new MapSettings(map.settings.readOnly(), keyCodec, valueCodec);
    }
    return map;
  }

  /** Like {@link #open(String)}, for the name of a map that has not been dropped. */
  public OpenMap open(MapSlot slot) {
    OpenMap map = lookUp(slot.name());
    if (map == null || map.slot != slot) {
      slot.checkOpen();
    }
    return open(slot.name());
  }

  /** Returns the entries of a map, to read. */
  public Workspace read(OpenMap map) {
    checkOpen();
    if (map.workspace == null) {
      map.workspace = new Workspace(map.isNew ? map.slot.contents() : view.contentsOf(map.slot));
    }
    return map.workspace;
  }

  /** Returns the entries of a map, or throws {@link UnsupportedOperationException}. */
  public Workspace write(OpenMap map) {
    Workspace workspace = read(map);
    if (map.isReadOnly) {
      engine.writable();
      throw new UnsupportedOperationException(
          "the map '" + map.name() + "' is a read-only snapshot");
    }
    return workspace;
  }

  /** Throws {@link IllegalStateException} if the transaction has ended or its store is closed. */
  public void checkOpen() {
    if (hasEnded) {
      throw new IllegalStateException("the transaction has ended");
    }
    engine.health.checkOpen();
  }

  public boolean hasEnded() {
    return hasEnded;
  }

  /**
   * Ends the transaction, and returns why it was not committed, or null.
   *
   * @param level the durability, or null for the store's
   * @param yields whether a transaction that has lost many conflicts is to go first
   */
  public @Nullable String commit(@Nullable Durability level, boolean yields) {
    checkOpen();
    try {
      if (!(engine instanceof WritableEngine store)) {
        return null;
      }
      Durability chosen = level == null ? store.durability() : level;
      if (!hasWrites()) {
        end();
        carryReads(store, chosen);
        return null;
      }
      Commit commit = assemble();
      view.stopReading();
      if (yields) {
        store.turns.yieldBefore(commit);
      }
      if (needsDefinitions()) {
        Durability atLeastFlushed = chosen == Durability.SYNCED ? chosen : Durability.FLUSHED;
        return store.naming(() -> defineAndCommit(store, commit, atLeastFlushed)).orElse(null);
      }
      store.commit(commit, chosen);
      return commit.conflict();
    } finally {
      end();
    }
  }

  private boolean hasWrites() {
    for (OpenMap map : maps.values()) {
      if (map.hasWrites()) {
        return true;
      }
    }
    return false;
  }

  private boolean needsDefinitions() {
    for (OpenMap map : maps.values()) {
      if (map.needsDefinition()) {
        return true;
      }
    }
    return false;
  }

  /** What a transaction has read must survive whatever its own level promises to survive. */
  private void carryReads(WritableEngine store, Durability level) {
    if (reachedAtStart.compareTo(level) > 0 && store.reached().compareTo(level) > 0) {
      if (level == Durability.SYNCED) {
        store.sync();
      } else {
        store.commit(new Commit(), level);
      }
    }
  }

  private Commit assemble() {
    Commit commit = new Commit();
    Premises reads = new Premises(view, names);
    for (OpenMap map : maps.values()) {
      if (map.workspace != null) {
        commit.addAll(map.slot, map.workspace);
        reads.add(map.slot, map.workspace.reads());
      }
    }
    commit.require(reads);
    premises = reads;
    return commit;
  }

  /** The caller keeps other changes of names and codecs out. */
  private Optional<String> defineAndCommit(WritableEngine store, Commit commit, Durability level) {
    for (OpenMap map : maps.values()) {
      if (map.needsDefinition()) {
        MapSettings wanted = map.settings;
        if (!map.slot.settings().keyCodec().isEmpty()) {
          return Optional.of("the map '" + map.name() + "' has been given other codecs");
        }
        Consumer<MapSlot> register = map.isNew ? store.maps::add : null;
        commit.define(new Definition(map.slot, wanted.keyCodec(), wanted.valueCodec(), register));
      }
    }
    store.commit(commit, level);
    return Optional.ofNullable(commit.conflict());
  }

  /** Returns what the transaction had read when it tried to commit its writes. */
  @Nullable Premises premises() {
    return premises;
  }

  /** Rolls back, unless the transaction has been committed. It is repeatable. */
  public void end() {
    hasEnded = true;
    engine.timeline.close(view);
    for (OpenMap map : maps.values()) {
      map.workspace = null;
    }
    view.clear(); // A sweep is for transactions that nobody has ended.
  }
}
