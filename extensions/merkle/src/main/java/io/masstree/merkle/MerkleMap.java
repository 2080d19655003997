package io.masstree.merkle;

import io.masstree.OrderedMap;
import io.masstree.merkle.StoredTrie.Plan;
import io.masstree.merkle.trie.Edit;
import io.masstree.persistence.Durability;
import io.masstree.persistence.MapVersion;
import io.masstree.persistence.Store;
import io.masstree.persistence.StoreMap;
import io.masstree.persistence.StoreSnapshot;
import io.masstree.persistence.Transaction;
import java.util.List;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * An ordered map in a store, with a {@link Root} that stands for all its entries and {@linkplain
 * Proof proofs} of what any key holds. It is thread-safe.
 *
 * <pre>{@code
 * MerkleMap accounts = MerkleMap.open(store, "accounts");
 * Root root = accounts.commit(new Changes().put(key, value));
 * byte[] proof = accounts.prove(key).encode();
 * }</pre>
 *
 * <p>The entries and the trie lie in one map of the store, which {@link Store#fork}, {@link
 * Store#rename} and their relatives treat as any other. Write to it only through this class. A root
 * or a proof is refused with {@link StaleTrieException} once another write is noticed.
 */
public sealed class MerkleMap permits MerkleVersion {
  /** The length of the longest key, in bytes: four less than in other maps. */
  public static final int MAX_KEY_LENGTH = Layout.MAX_KEY_LENGTH;

  private final String name;
  private final Backing backing;
  private final Hashing hashing;
  private final Entries entries;

  MerkleMap(String name, Backing backing, Hashing hashing) {
    this.name = name;
    this.backing = backing;
    this.hashing = hashing;
    this.entries = new Entries(backing.map, () -> read(StoredTrie::size));
  }

  /** Like {@link #open(Store, String, Hashing)}, with SHA-256. */
  public static MerkleMap open(Store store, String name) {
    return open(store, name, Hashing.sha256());
  }

  /**
   * Returns the Merkle map of that name, and creates it if there is no map. Threads that share the
   * result take turns to commit. Commits through several are as safe, but may be worked out twice.
   *
   * @throws IllegalArgumentException if the map is of another kind, or has another hashing
   * @throws java.util.NoSuchElementException if there is none and the store is read-only
   * @throws StaleTrieException as {@link #root} does
   */
  public static MerkleMap open(Store store, String name, Hashing hashing) {
    Objects.requireNonNull(hashing, "hashing");
    if (store.findMap(name).isEmpty()) {
      NewMap.createIfMissing(store, name, hashing);
    }
    StoreMap stored = store.findMap(name).orElseThrow();
    Layout.checkLabel(name, stored.keyCodec(), hashing);
    MerkleMap map = new MerkleMap(name, new Backing.Shared(store, stored), hashing);
    map.read(StoredTrie::counted);
    return map;
  }

  /** Like {@link #build(Store, String, OrderedMap, Hashing)}, with SHA-256. */
  public static MerkleMap build(Store store, String name, OrderedMap<byte[]> source) {
    return build(store, name, source, Hashing.sha256());
  }

  /**
   * Makes a new Merkle map with the entries of any map, by a {@linkplain Store#bulkLoader bulk
   * load}. It reads the source as {@link OrdinaryMaps} does. A failure leaves no map, and a crash
   * may leave one with no trie, to be dropped.
   *
   * @throws IllegalArgumentException if there is a map of that name, or a key is too long
   */
  public static MerkleMap build(
      Store store, String name, OrderedMap<byte[]> source, Hashing hashing) {
    NewMap.build(store, name, Objects.requireNonNull(source, "source"), hashing);
    return open(store, name, hashing);
  }

  /** Returns whether a stored map is a Merkle map, of any hashing. */
  public static boolean isMerkleMap(StoreMap stored) {
    return Layout.isMerkle(stored.keyCodec());
  }

  /**
   * Returns the {@link #entries} of a Merkle map whatever its hashing, and even if its trie is
   * stale. The view counts them to tell its size.
   *
   * @throws IllegalArgumentException if it is no Merkle map
   */
  public static OrderedMap<byte[]> entriesOf(StoreMap stored) {
    Layout.checkKind(stored.name(), stored.keyCodec());
    return new Entries(stored);
  }

  /** Returns the name of this map in its store. */
  public String name() {
    return name;
  }

  /** Returns the value of {@code key}, or null. */
  public byte @Nullable [] get(byte[] key) {
    return entries.get(key);
  }

  /** Returns a live, read-only view of the entries, in the order of their keys. */
  public OrderedMap<byte[]> entries() {
    return entries;
  }

  /**
   * Returns the root. It costs what {@link StoreMap#size} does.
   *
   * @throws StaleTrieException if a key has been added or removed without the trie
   */
  public Root root() {
    return read(trie -> trie.counted().root());
  }

  /** Like {@link #prove(List)}, for one key. */
  public Proof prove(byte[] key) {
    return prove(List.of(key));
  }

  /**
   * Returns one proof of what some keys hold at this instant, or that they are absent. Beside a
   * writer, take a {@link #snapshot} to get the values of the same instant.
   *
   * @throws StaleTrieException if the proof would not agree with the entries or the root
   */
  public Proof prove(List<byte[]> keys) {
    return read(trie -> trie.prove(keys));
  }

  /**
   * Hashes every entry anew, as {@link OrdinaryMaps} does, compares every page of the trie, and
   * returns the root.
   *
   * @throws StaleTrieException if anything differs
   */
  public Root check() {
    return backing.scan(map -> new StoredTrie(name, map, hashing).check());
  }

  private <T> T read(Function<StoredTrie, T> reader) {
    return backing.read(map -> reader.apply(new StoredTrie(name, map, hashing)));
  }

  /**
   * Makes some changes, and returns the root just after them. The entries and the pages that change
   * are one atomic batch, at the store's durability. A large commit hashes on several threads:
   * those of the caller's fork-join pool, or else of the common one.
   *
   * @throws IllegalArgumentException if a key, a value or the batch is over its limit; nothing is
   *     written
   * @throws UnsupportedOperationException if the map is read-only
   */
  public Root commit(Changes changes) {
    return commit(changes, null, false).root();
  }

  /**
   * Like {@link #commit(Changes)}, at another level than the store's. The level means nothing to a
   * fork in memory or within a transaction.
   */
  public Root commit(Changes changes, Durability durability) {
    Objects.requireNonNull(durability, "durability");
    return commit(changes, durability, false).root();
  }

  /** Like {@link #commit(Changes)}, but also returns the root before, and a witness. */
  public Transition commitWithWitness(Changes changes) {
    Plan plan = commit(changes, null, true);
    Proof witness = Objects.requireNonNull(plan.witness());
    return new Transition(witness.root(), plan.root(), witness);
  }

  private Plan commit(Changes changes, @Nullable Durability level, boolean withWitness) {
    if (backing.map.isReadOnly()) {
      throw new UnsupportedOperationException("the Merkle map '" + name + "' is read-only");
    }
    Layout.checkLimits(changes);
    Edit[] edits = changes.toEdits(hashing.newHasher());
    return backing.exclusively(
        () -> {
          while (true) {
            Plan plan = read(trie -> trie.plan(changes, edits, withWitness));
            if (backing.write(plan.before().encode(), plan.writes(), level)) {
              return plan;
            }
          }
        });
  }

  /** Returns the entries and the trie of this instant, which never change, in constant time. */
  public MerkleVersion snapshot() {
    return branch(StoreMap::snapshot);
  }

  /**
   * Returns an independent, writable copy in constant time, such as to learn the root that some
   * changes would give. Its commits stay in memory, and its {@link #entries} may show a part of
   * one. {@link Store#fork} makes a durable fork.
   */
  public MerkleVersion fork() {
    return branch(StoreMap::fork);
  }

  private MerkleVersion branch(Function<StoreMap, MapVersion> how) {
    if (!(backing.map instanceof StoreMap stored)) {
      throw new UnsupportedOperationException("a map within a transaction has no versions");
    }
    return new MerkleVersion(backing.betweenCommits(() -> how.apply(stored)), hashing);
  }

  /**
   * Returns this map within a transaction, for one thread at a time. Its commits take effect with
   * the transaction's. Since all of them change the root, any other commit to the map conflicts.
   *
   * @throws IllegalArgumentException if this is not a named map of the transaction's store
   */
  public MerkleMap in(Transaction transaction) {
    if (!(backing instanceof Backing.Shared shared)) {
      throw new IllegalArgumentException(this + " is not a stored map of this store");
    }
    return new MerkleMap(name, new Backing.Private(transaction.map(shared.stored)), hashing);
  }

  /**
   * Returns the map of this name in a snapshot of a whole store.
   *
   * @throws java.util.NoSuchElementException if there was no such map
   * @throws IllegalArgumentException if it was of another kind, or had another hashing
   */
  public MerkleMap in(StoreSnapshot snapshot) {
    StoreMap stored = snapshot.map(name);
    Layout.checkLabel(name, stored.keyCodec(), hashing);
    return new MerkleMap(name, new Backing.Private(stored), hashing);
  }

  @Override
  public String toString() {
    return getClass().getSimpleName() + "[" + name + "]";
  }
}
